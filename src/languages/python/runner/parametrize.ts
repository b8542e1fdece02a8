// The three ways in which a generator test becomes a parametrized one.
import { applyEdits, sortEdits, type Edit } from '../../../model/edits';
import { contains, docstringOf, someNode, topStatementOf, type Node } from '../syntax/tree';
import { bodyOf, freeName, isFunction, nameOf, outerOf, usesName } from './definitions';
import { EarlyValues } from './early-values';
import type { GeneratorTest } from './generator-test';
import { casesName } from './test-names';
import { insert, isInline, reindent, replace, topOf } from './text';
import { callText, listed, type Case } from './yielded-cases';

const SIZED = /^(range|list|tuple|sorted|set|dict)$|\.(items|keys|values|split|splitlines)$/;

/** Loops around one yield: their variables become the parameters. */
function fromLoops(shape: GeneratorTest): Edit[] | undefined {
  const { file, statements, bodyIndent } = shape;
  const [only, other] = shape.generator.cases as [Case, Case?];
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
    shape.areParameters(names.flat()) &&
    shape.fitInDecorator(iterables);
  if (!fits) return undefined;
  const decorators = loops.map((loop, index) => {
    const iterable = iterables[index]!;
    const text = shape.shifted(iterable, file.lines.indentOf(loop.start), shape.indent);
    const isSized =
      iterable.type === 'call'
        ? SIZED.test(file.textOf(iterable.child('function')!))
        : iterable.type !== 'generator_expression';
    return shape.decorator(
      names[index]!,
      iterable.type === 'expression_list' ? `(${text})` : isSized ? text : `list(${text})`,
    );
  });
  const innerIndent = file.lines.indentOf(inner.start);
  const args = only.args.map((one) => shape.shifted(one, innerIndent, bodyIndent));
  const before = shape
    .shifted({ start: headerEnd, end: only.statement.start }, innerIndent, bodyIndent)
    .trimStart();
  // The decorator nearest to the function varies slowest, as the outermost loop did.
  return [
    ...shape.signature(decorators.reverse(), names.flat()),
    replace(
      { start: loops[0]!.start, end: only.statement.end },
      before + callText(file, only.check, args, bodyIndent),
    ),
  ];
}

/** Nothing but yields of one check: their arguments become a table. */
function fromRows(shape: GeneratorTest): Edit[] | undefined {
  const { file, statements } = shape;
  const { cases } = shape.generator;
  const range = { start: statements[0]!.start, end: statements.at(-1)!.end };
  const names = shape.sharedParameters();
  const fits =
    statements.length === cases.length &&
    cases.every(({ statement }) => statements.includes(statement)) &&
    !file.commentsIn({ ...range, end: file.lines.endOf(range.end) }).length;
  if (!names || !fits || !shape.fitInDecorator(cases.flatMap(({ args }) => args))) return undefined;
  const rows = cases.map(({ args }) => {
    const texts = args.map((one) => file.textOf(one));
    return args.length > 1 ? listed(file, '', texts, shape.indent + file.indentUnit) : texts[0]!;
  });
  const newline = shape.newline + shape.indent;
  const table = `[${rows.map((row) => `${newline}${file.indentUnit}${row},`).join('')}${newline}]`;
  return [
    ...shape.signature([shape.decorator(names, table)], names),
    replace(range, callText(file, cases[0]!.check, names, shape.bodyIndent)),
  ];
}

/** The body becomes a function of the module, which lists the cases. */
function fromGenerator(shape: GeneratorTest, newNames: Set<string>): Edit[] | undefined {
  const { file, test, statements, newline, bodyIndent } = shape;
  const { cases, hasFixtures, tests } = shape.generator;
  const names = shape.sharedParameters();
  const early = new EarlyValues(shape.pass, test, hasFixtures);
  const checks = names ? cases.map(({ check }) => check) : [];
  const isTuple = ({ value, check }: Case): boolean =>
    value !== check && file.textOf(value).includes(',');
  if (
    !cases.every(isTuple) ||
    !statements.every((one) => early.allows(one, checks)) ||
    sharesLocals(shape)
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

  const name = freeName(
    casesName(nameOf(file, test)),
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
  const indents = reindent(file, body, shape.indent, '').filter(
    (edit) => !withoutChecks.some((other) => other.start < edit.end && edit.start < other.end),
  );
  const source = `def ${name}():${newline}${applyEdits(file.text, sortEdits([...withoutChecks, ...indents]), body).replace(/^(\s*[\r\n])/, '')}`;
  const parameters = names ?? ['case'];
  const calls = names
    ? [callText(file, cases[0]!.check, names, bodyIndent)]
    : ['check, *args = case', 'check(*args)'];
  const edits = [
    ...shape.signature([shape.decorator(parameters, `list(${name}())`)], parameters),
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
function sharesLocals(shape: GeneratorTest): boolean {
  const { file, test } = shape;
  const scope = file.scopes.madeBy(test)!;
  const yielded = shape.generator.cases.flatMap(({ args }) => args);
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

/** `newNames` holds the names of the functions that were added for other tests. */
export function parametrize(shape: GeneratorTest, newNames: Set<string>): Edit[] | undefined {
  if (isInline(shape.file, shape.statements[0]!)) return undefined;
  return fromLoops(shape) ?? fromRows(shape) ?? fromGenerator(shape, newNames);
}
