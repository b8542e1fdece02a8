// nose runs classes first, and classes and methods by name. pytest runs tests as they are written.
import type { SourceFile } from '../syntax/source-file';
import type { Node } from '../syntax/tree';
import type { PyClass } from './classes';
import { holderOf, isFunction, nameOf } from './definitions';
import { isChangedAt } from './early-values';
import type { Selection } from './selection';

const RUNS_ONCE = /^(set_?up|tear_?down)_?(class|module|all)$/i;

const isSorted = (names: string[]): boolean =>
  names.every((name, index) => !index || names[index - 1]! <= name);

function sharesState(file: SourceFile, classes: PyClass[]): boolean {
  const { module, references, attributes } = file.scopes;
  const runsOften = (node: Node): boolean => {
    const holder = holderOf(node);
    return holder !== undefined && isFunction(holder) && !RUNS_ONCE.test(nameOf(file, holder));
  };
  const changesModule = [...module.bindings].some(
    ([name, bindings]) =>
      bindings.some(({ madeIn, node }) => madeIn.parent && runsOften(node)) ||
      references.get(name)?.some((use) => {
        if (!runsOften(use) || file.scopes.at(use).ownerOf(name).parent) return false;
        return (
          bindings.some(({ kind }) => kind === 'assignment' || kind === 'class') &&
          isChangedAt(file, use)
        );
      }),
  );
  const isOfClass = (name: string, uses: Node[]): boolean =>
    classes.some((one) => one.find([name])?.binding.kind === 'assignment') ||
    uses.some(
      (use) =>
        use.field === 'left' &&
        /^(cls|type\(self\)|self\.__class__)$/.test(file.textOf(use.children[0]!)),
    );
  const changesClass = [...attributes].some(([name, uses]) => {
    const isOwn = (use: Node): boolean =>
      use.field === 'left' && file.textOf(use.children[0]!) === 'self';
    const changes = uses.some((use) => runsOften(use) && !isOwn(use) && isChangedAt(file, use));
    return changes && !name.startsWith('__') && isOfClass(name, uses);
  });
  return changesModule || changesClass;
}

export interface FileOrder {
  /** Whether pytest would run the file's tests in another order than nose. */
  differs: boolean;
  /** Whether they also change a variable of their module or class. */
  matters: boolean;
  hasNestedClasses: boolean;
}

export function orderOf(
  selection: Selection,
  file: SourceFile,
  functions: Node[],
  classes: PyClass[],
): FileOrder {
  const methodsAsWritten = (one: PyClass): string[] =>
    selection
      .methodsOf(one)
      .toSorted((a, b) => one.order.indexOf(b.owner) - one.order.indexOf(a.owner))
      .map(({ binding }) => binding.name);
  const topOf = (one: PyClass): PyClass => (one.outer ? topOf(one.outer) : one);
  const startOf = (one: PyClass): number => (one.file === file ? one.node.start : -1);
  const tops = classes.map(topOf).sort((a, b) => startOf(a) - startOf(b));
  const followsOuterTests = ({ outer, node }: PyClass): boolean =>
    !outer || selection.methodsOf(outer).every(({ binding }) => binding.node.start < node.start);
  const isSame =
    isSorted(tops.map(({ name }) => name)) &&
    tops.every((one) => startOf(one) < (functions[0]?.start ?? Infinity)) &&
    classes.every(followsOuterTests) &&
    classes.every((one) => one.isTestCase || isSorted(methodsAsWritten(one)));
  return {
    differs: !isSame,
    matters: !isSame && sharesState(file, classes),
    hasNestedClasses: classes.some(({ outer }) => outer),
  };
}

/** Whether nose, which takes names with "test" last, would run these files in another order. */
export function sortsFoldersApart(paths: string[]): boolean {
  const sorted = (rankOf: (part: string) => string): string =>
    paths
      .map((path) => [path.replace(/[^/]+/g, rankOf).replaceAll('/', '\0'), path] as const)
      .sort(([a], [b]) => (a < b ? -1 : 1))
      .map(([, path]) => path)
      .join();
  return sorted((part) => part) !== sorted((part) => Number(/(^|_)test/i.test(part)) + part);
}
