// What moves in the suite's classes. It is decided once, so that every file's plan agrees.
import { cached, groupBy } from '../../../model/collections';
import type { SourceFile } from '../syntax/source-file';
import { asyncMethodsIn } from './async-tests';
import { ClassCollection } from './class-collection';
import { ClassFixtures } from './class-fixtures';
import { basesOf, SPEC, type PyClass } from './classes';
import { dormantFixturesIn } from './dormant-fixtures';
import { Hierarchy, type Family, type PlacedStep } from './hierarchy';
import { cannotMove } from './pass';
import type { Suite } from './suite';
import { replace } from './text';

/** Classes with tests in a nested class, and with something that those tests may borrow. */
function lendersIn({ selection }: Hierarchy, family: Family): PyClass[] {
  const isAround = (one: PyClass, inner: PyClass | undefined): boolean =>
    inner?.outer !== undefined && (inner.outer === one || isAround(one, inner.outer));
  return family.filter((one) => {
    if (!family.some((inner) => isAround(one, inner) && selection.isTestClass(inner))) return false;
    const tests = selection.methodsOf(one).map(({ binding }) => binding);
    const isBorrowed = (name: string): boolean =>
      one.file.textOf(one.node).includes(`self.${name}`);
    return one.visible.some(({ binding }) =>
      binding.kind === 'class' || tests.includes(binding) ? isBorrowed(binding.name) : true,
    );
  });
}

function withoutSpecBase(hierarchy: Hierarchy, { file, node }: PyClass): PlacedStep[] {
  const { names } = hierarchy.suite.workspace;
  const base = basesOf(file, node).find((one) => names.externalName(file, one) === SPEC);
  if (!base || !hierarchy.canEdit(file, node)) return [];
  const list = base.parent!;
  const index = list.children.indexOf(base);
  const [before, after] = [list.children[index - 1], list.children[index + 1]];
  const range = after
    ? { start: base.start, end: after.start }
    : before
      ? { start: before.end, end: base.end }
      : list;
  return [{ file, name: 'Spec', at: base, edits: [replace(range, '')], gone: [base] }];
}

function stepsOf(hierarchy: Hierarchy, family: Family, newNames: Set<string>): PlacedStep[] {
  const collection = new ClassCollection(hierarchy, family, newNames);
  const fixtures = new ClassFixtures(hierarchy, family);
  const lenders = lendersIn(hierarchy, family);
  collection.move();
  fixtures.moveClassFixtures();
  // Where nested classes borrow, the family keeps a Spec base, which runs its setup and teardown.
  const keepsSpec = lenders.some((one) => one.isInSpec);

  fixtures.moveMethodFixtures((one) => keepsSpec && one.isInSpec);
  const unlinked = lenders
    .filter((one) => !one.isInSpec && one.find(['setup', 'setUp', 'teardown', 'tearDown']))
    .map(({ file, node, name }) => ({
      file,
      name,
      at: node.child('name')!,
      refusal: cannotMove(
        "pytest applies a class's fixtures to its nested classes too",
        'move the nested classes out',
      ),
    }));
  const bases = keepsSpec ? [] : family.flatMap((one) => withoutSpecBase(hierarchy, one));
  const left = [...asyncMethodsIn(hierarchy, family), ...dormantFixturesIn(hierarchy, family)];
  return [...collection.steps, ...fixtures.steps, ...unlinked, ...bases, ...left];
}

function stepsByFile(hierarchy: Hierarchy): Map<SourceFile, PlacedStep[]> {
  const newNames = new Set<string>();
  const steps = hierarchy.families.flatMap((family) => stepsOf(hierarchy, family, newNames));
  return groupBy(steps, ({ file }) => file);
}

const ofRuns = new WeakMap<Suite, Map<SourceFile, PlacedStep[]>>();

export function classStepsFor(suite: Suite, file: SourceFile): PlacedStep[] {
  const { project, modules } = suite.workspace;
  const isOfRun =
    project?.runFiles && suite.files.includes(file.path) && modules.fileAt(file.path) === file;
  const steps = isOfRun
    ? cached(ofRuns, suite, () => stepsByFile(new Hierarchy(suite)))
    : stepsByFile(new Hierarchy(suite, file));
  return steps.get(file) ?? [];
}
