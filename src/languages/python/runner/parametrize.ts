// The three ways in which a generator test becomes a parametrized one.
import { applyEdits, sortEdits, type Edit } from '../../../model/edits';
import type { Range } from '../../../model/places';
import type { SourceFile } from '../syntax/source-file';
import { contains, docstringOf, someNode, topStatementOf, type Node } from '../syntax/tree';
import {
  bodyOf,
  freeName,
  holderOf,
  isFunction,
  nameOf,
  outerOf,
  parametersOf,
  usesName,
} from './definitions';
import { EarlyValues } from './early-values';
import type { Pass } from './pass';
import { insert, isInline, quote, reindent, replace, topOf } from './text';
import { callText, listed, type Case } from './yielded-cases';

const SIZED = /^(range|list|tuple|sorted|set|dict)$|\.(items|keys|values|split|splitlines)$/;

export interface Generator {
  test: Node;
  cases: Case[];
  /** What the file calls pytest. */
  pytest: string;
  hasFixtures: boolean;
  /** The module's tests, whose order is to be kept. */
  tests: readonly Node[];
}

export class Parametrizer {
  private readonly file: SourceFile;
  private readonly test: Node;
  private readonly statements: readonly Node[];
  private readonly indent: string;
  private readonly bodyIndent: string;
  private readonly newline: string;

  constructor(
    private readonly pass: Pass,
    private readonly generator: Generator,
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

  edits(newNames: Set<string>): Edit[] | undefined {
    if (isInline(this.file, this.statements[0]!)) return undefined;
    return this.fromLoops() ?? this.fromRows() ?? this.fromGenerator(newNames);
  }

  /** Loops around one yield: their variables become the parameters. */
  private fromLoops(): Edit[] | undefined {
    const { file, statements, bodyIndent } = this;
    const [only, other] = this.generator.cases as [Case, Case?];
    const loops: Node[] = [];
    for (
      let next = statements.at(-1);
      next?.type === 'for_statement' && !next.child('alternative');
    ) {
      loops.push(next);
      next = bodyOf(next).children.length === 1 ? bodyOf(next).children[0] : undefined;
    }
    const inner = loops.length ? bodyOf(loops.at(-1)!) : undefined;
    if (other || inner?.children.at(-1) !== only.statement) return undefined;
    const iterables = loops.map((loop) => loop.child('right')!);
    const names = loops.map(
      (loop) =>
        /^\(?((?:\w+,\s*)*\w+)\)?$/.exec(file.textOf(loop.child('left')!))?.[1]?.split(/,\s*/) ?? [
          'request',
        ],
    );
    const headerEnd = isInline(file, inner)
      ? inner.start
      : file.lines.nextStartOf(iterables.at(-1)!.end);
    const losesComment = [
      ...file.commentsIn({ start: loops[0]!.start, end: headerEnd }),
      ...file.commentsIn(only.statement),
    ].some((comment) => ![...iterables, ...only.args].some((kept) => contains(kept, comment)));
    const isJump = (node: Node): boolean =>
      /^(break|continue|return)_statement$/.test(node.type) ||
      (node.type === 'identifier' && file.textOf(node) === 'self');
    const fits =
      statements.slice(0, -1).every((one) => isFunction(one.child('definition') ?? one)) &&
      !inner.children.slice(0, -1).some((one) => someNode(one, isJump)) &&
      !losesComment &&
      this.areParameters(names.flat()) &&
      this.fitInDecorator(iterables);
    if (!fits) return undefined;
    const decorators = loops.map((loop, index) => {
      const iterable = iterables[index]!;
      const text = this.shifted(iterable, file.lines.indentOf(loop.start), this.indent);
      const isSized =
        iterable.type === 'call'
          ? SIZED.test(file.textOf(iterable.child('function')!))
          : iterable.type !== 'generator_expression';
      return this.decorator(
        names[index]!,
        iterable.type === 'expression_list' ? `(${text})` : isSized ? text : `list(${text})`,
      );
    });
    const innerIndent = file.lines.indentOf(inner.start);
    const args = only.args.map((one) => this.shifted(one, innerIndent, bodyIndent));
    const before = this.shifted(
      { start: headerEnd, end: only.statement.start },
      innerIndent,
      bodyIndent,
    ).trimStart();
    // The decorator nearest to the function varies slowest, as the outermost loop did.
    return [
      ...this.signature(decorators.reverse(), names.flat()),
      replace(
        { start: loops[0]!.start, end: only.statement.end },
        before + callText(file, only.check, args, bodyIndent),
      ),
    ];
  }

  /** Nothing but yields of one check: their arguments become a table. */
  private fromRows(): Edit[] | undefined {
    const { file, statements } = this;
    const { cases } = this.generator;
    const range = { start: statements[0]!.start, end: statements.at(-1)!.end };
    const names = this.sharedParameters();
    const fits =
      statements.length === cases.length &&
      cases.every(({ statement }) => statements.includes(statement)) &&
      !file.commentsIn({ ...range, end: file.lines.endOf(range.end) }).length;
    if (!names || !fits || !this.fitInDecorator(cases.flatMap(({ args }) => args)))
      return undefined;
    const rows = cases.map(({ args }) => {
      const texts = args.map((one) => file.textOf(one));
      return args.length > 1 ? listed(file, '', texts, this.indent + file.indentUnit) : texts[0]!;
    });
    const newline = this.newline + this.indent;
    const table = `[${rows.map((row) => `${newline}${file.indentUnit}${row},`).join('')}${newline}]`;
    return [
      ...this.signature([this.decorator(names, table)], names),
      replace(range, callText(file, cases[0]!.check, names, this.bodyIndent)),
    ];
  }

  /** The body becomes a function of the module, which lists the cases. */
  private fromGenerator(newNames: Set<string>): Edit[] | undefined {
    const { file, test, statements, newline, bodyIndent } = this;
    const { cases, hasFixtures, tests } = this.generator;
    const names = this.sharedParameters();
    const early = new EarlyValues(this.pass, test, hasFixtures);
    const checks = names ? cases.map(({ check }) => check) : [];
    const isTuple = ({ value, check }: Case): boolean =>
      value !== check && file.textOf(value).includes(',');
    if (
      !cases.every(isTuple) ||
      !statements.every((one) => early.allows(one, checks)) ||
      this.sharesLocals()
    )
      return undefined;
    const top = topStatementOf(test);
    const last =
      early.lastNeeded && early.lastNeeded.start > top.start ? early.lastNeeded : undefined;
    if (
      last &&
      (outerOf(test) !== top || tests.some(({ start }) => start > top.end && start < last.end))
    )
      return undefined;

    const subject = nameOf(file, test)
      .replace(/(^|_)[Tt]ests?|_cases$/g, '')
      .replace(/^_+/, '');
    const name = freeName(
      `${subject}_cases`.replace(/^(?=\d)/, '_'),
      (one) => usesName(file, one) || newNames.has(one),
    );
    newNames.add(name);
    const docstring = docstringOf(bodyOf(test));
    const headEnd = file.lines.endOf((docstring ?? test.child('parameters')!).end);
    const body = { start: file.lines.nextStartOf(headEnd), end: file.lines.endOf(test.end) };
    const withoutChecks = checks.length
      ? cases.map(({ value, check, args }) =>
          args.length > 1
            ? replace({ start: check.start, end: args[0]!.start }, '')
            : replace(value, file.textOf(args[0]!)),
        )
      : [];
    const indents = reindent(file, body, this.indent, '').filter(
      (edit) => !withoutChecks.some((other) => other.start < edit.end && edit.start < other.end),
    );
    const source = `def ${name}():${newline}${applyEdits(file.text, sortEdits([...withoutChecks, ...indents]), body).replace(/^(\s*[\r\n])/, '')}`;
    const parameters = names ?? ['case'];
    const calls = names
      ? [callText(file, cases[0]!.check, names, bodyIndent)]
      : ['check, *args = case', 'check(*args)'];
    const edits = [
      ...this.signature([this.decorator(parameters, `list(${name}())`)], parameters),
      replace(
        { start: headEnd, end: body.end },
        calls.map((line) => newline + bodyIndent + line).join(''),
      ),
    ];
    const gap = newline.repeat(3);
    if (!last) return [insert(topOf(file, top), source + gap), ...edits];
    const whole = { start: topOf(file, top), end: body.end };
    return [
      replace(whole, source),
      insert(file.lines.endOf(last.end), gap + applyEdits(file.text, sortEdits(edits), whole)),
    ];
  }

  /** Whether a check could see a variable change, or change what a later case is made from. */
  private sharesLocals(): boolean {
    const { file, test } = this;
    const scope = file.scopes.madeBy(test)!;
    const yielded = this.generator.cases.flatMap(({ args }) => args);
    return [...scope.bindings].some(([name, bindings]) => {
      const uses = (file.scopes.references.get(name) ?? []).filter(
        (use) => file.scopes.at(use).ownerOf(name) === scope,
      );
      const isCaptured = (use: Node): boolean =>
        use.closest('function_definition', 'lambda', 'generator_expression') !== test;
      const [{ node, value }] = bindings as [(typeof bindings)[0]];
      const loop = node.closest('for_statement');
      const isRebound = bindings.length > 1 || (loop !== undefined && contains(test, loop));
      if (isRebound && uses.some(isCaptured)) return true;
      const isShared = (use: Node): boolean => isCaptured(use) || yielded.includes(use);
      return (
        /^(list|dictionary|set|call)/.test(value?.type ?? '') &&
        uses.some(isShared) &&
        !uses.every(isShared)
      );
    });
  }

  /** Names for the arguments, where every case gives as many to one check that is not a local. */
  private sharedParameters(): string[] | undefined {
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

  private areParameters(names: string[]): boolean {
    return (
      new Set(names).size === names.length &&
      names.every((name) => /^(?!(request|True|False|None)$)[A-Za-z_]\w*$/.test(name))
    );
  }

  /** A decorator sees no local of the test, sees its class's names, and runs when the `def` does. */
  private fitInDecorator(expressions: Node[]): boolean {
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

  private shifted(range: Range, from: string, to: string): string {
    return applyEdits(
      this.file.text,
      reindent(this.file, range, from, to).filter((edit) => contains(range, edit)),
      range,
    );
  }

  private decorator(names: string[], values: string): string {
    const head = `@${this.generator.pytest}.mark.parametrize`;
    return listed(this.file, head, [quote(this.file, names.join(', ')), values], this.indent);
  }

  private signature(decorators: string[], names: string[]): Edit[] {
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
