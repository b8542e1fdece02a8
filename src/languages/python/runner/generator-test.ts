// A generator test, and the parts that every parametrized form of it is made of.
import { applyEdits, type Edit } from '../../../model/edits';
import type { Range } from '../../../model/places';
import type { SourceFile } from '../syntax/source-file';
import { contains, docstringOf, someNode, topStatementOf, type Node } from '../syntax/tree';
import { bodyOf, holderOf, nameOf, outerOf, parametersOf } from './definitions';
import { EarlyValues } from './early-values';
import type { Pass } from './pass';
import { insert, quote, reindent, replace } from './text';
import { listed, type Case } from './yielded-cases';

export interface Generator {
  test: Node;
  cases: Case[];
  /** What the file calls pytest. */
  pytest: string;
  hasFixtures: boolean;
  /** The module's tests, whose order is to be kept. */
  tests: readonly Node[];
}

export class GeneratorTest {
  readonly file: SourceFile;
  readonly test: Node;
  readonly statements: readonly Node[];
  readonly indent: string;
  readonly bodyIndent: string;
  readonly newline: string;

  constructor(
    readonly pass: Pass,
    readonly generator: Generator,
  ) {
    const { file } = pass;
    const body = bodyOf(generator.test);
    this.file = file;
    this.test = generator.test;
    this.statements = body.children.slice(docstringOf(body) ? 1 : 0);
    this.indent = file.lines.indentOf(this.test.start);
    this.bodyIndent = file.lines.indentOf(body.start);
    this.newline = file.newlineAt(this.test.start);
  }

  /** Names for the arguments, where every case gives as many to one check that is not a local. */
  sharedParameters(): string[] | undefined {
    const { file, test } = this;
    const [{ check, args }, ...others] = this.generator.cases as [Case, ...Case[]];
    const text = file.textOf(check);
    const root = /^(\w+)(\.\w+)*$/.exec(text)?.[1];
    const isSame = (one: Case): boolean =>
      file.textOf(one.check) === text &&
      one.args.length === args.length &&
      !one.args.some(({ type }) => type === 'list_splat') &&
      !file.commentsIn(one.value).length;
    const local = root ? file.scopes.madeBy(test)!.bindings.get(root)?.[0] : undefined;
    if (
      !root ||
      !args.length ||
      (local && local.kind !== 'parameter') ||
      ![this.generator.cases[0]!, ...others].every(isSame)
    )
      return undefined;
    const value = this.pass.workspace.names.valueOf(file, check);
    const method = local && file.scopes.at(test).bindings.get(text.split('.')[1] ?? '')?.[0]?.node;
    const declared =
      value?.kind === 'defined'
        ? parametersOf(value.binding.node).map((one) => value.file.textOf(one.child('name') ?? one))
        : method
          ? parametersOf(method)
              .slice(1)
              .map((one) => file.textOf(one.child('name') ?? one))
          : [];
    const choices = [
      declared.slice(0, args.length),
      args.map((one) => file.textOf(one)),
      args.map((_, index) => (args.length > 1 ? `value${index + 1}` : 'value')),
    ];
    return choices.find(
      (names) => names.length === args.length && this.areParameters([root, ...names]),
    );
  }

  areParameters(names: string[]): boolean {
    return (
      new Set(names).size === names.length &&
      names.every((name) => /^(?!(request|True|False|None)$)[A-Za-z_]\w*$/.test(name))
    );
  }

  /** A decorator sees no local of the test, sees its class's names, and runs when the `def` does. */
  fitInDecorator(expressions: Node[]): boolean {
    const { file, test } = this;
    const early = new EarlyValues(this.pass, test, this.generator.hasFixtures);
    const hiding = [test, holderOf(test)].flatMap((one) => (one ? file.scopes.madeBy(one)! : []));
    const isHidden = (node: Node): boolean =>
      node.type === 'identifier' &&
      node.field !== 'attribute' &&
      hiding.some(({ bindings }) => bindings.has(file.textOf(node)));
    return (
      expressions.every((one) => early.allows(one) && !someNode(one, isHidden)) &&
      (early.lastNeeded?.start ?? -1) < topStatementOf(test).start
    );
  }

  shifted(range: Range, from: string, to: string): string {
    return applyEdits(
      this.file.text,
      reindent(this.file, range, from, to).filter((edit) => contains(range, edit)),
      range,
    );
  }

  decorator(names: string[], values: string): string {
    const head = `@${this.generator.pytest}.mark.parametrize`;
    return listed(this.file, head, [quote(this.file, names.join(', ')), values], this.indent);
  }

  signature(decorators: string[], names: string[]): Edit[] {
    const { file, test } = this;
    const all = [...parametersOf(test).map((one) => file.textOf(one)), ...names];
    const head = `def ${nameOf(file, test)}`;
    return [
      insert(
        file.lines.startOf(outerOf(test).start),
        decorators.map((one) => this.indent + one + this.newline).join(''),
      ),
      replace(test.child('parameters')!, listed(file, head, all, this.indent).slice(head.length)),
    ];
  }
}
