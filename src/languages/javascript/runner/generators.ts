// A generator that yields `[check, ...arguments]` stands for one test each.
import type * as t from '@babel/types';
import type { Edit } from '../../../model/edits';
import { bindingOf, isReference } from '../syntax/bindings';
import {
  contains,
  dottedName,
  enclosingBody,
  isCall,
  isFunction,
  parentOf,
  rangeOf,
  type Call,
  keyName,
} from '../syntax/nodes';
import type { SourceFile } from '../syntax/source-file';
import { isCheck, nodesWithThisOf, ownNodes } from './statements';
import { titleOf } from './names';
import type { Code, Writer } from './writer';

const LISTS_ENTRIES = /^Object\.(?:keys|values|entries)$/;
const HAS_EFFECT =
  /^(?:New|Await|TaggedTemplate|This|Assignment|Update)Expression$|^(?:Return|Throw|Try)Statement$|^Super$/;
/** Values that throw when a title prints them. */
const UNPRINTABLE = /\bSymbol\b|Object\.create\b|__proto__/;

const PRINTS = /^(?!this\b)-?[\w$]+(?:\.[\w$]+)*$|^(['"])[\w .-]*\1$/;

type Case = t.YieldExpression & { argument: t.ArrayExpression | t.Function };

const isOwnMethod = (node: t.Node): node is t.MemberExpression =>
  node.type === 'MemberExpression' && node.object.type === 'ThisExpression' && !node.computed;

function isCase(node: t.YieldExpression): node is Case {
  const { argument, delegate } = node;
  if (delegate || !argument || parentOf(node)!.type !== 'ExpressionStatement') return false;
  if (argument.type !== 'ArrayExpression') return isFunction(argument);
  const [check, ...values] = argument.elements;
  return !!check && (check.type === 'Identifier' || isOwnMethod(check)) && values.every(Boolean);
}

/** Whether a loop's variable and its call pass on all that each case holds. */
export function runsEachCase(
  call: Call,
  target: t.Node,
  { body }: t.Function,
  file: SourceFile,
): boolean {
  const parts = target.type === 'ArrayPattern' ? target.elements : [target];
  const texts = (nodes: (t.Node | null)[]): string =>
    nodes.map((one) => one && file.slice(one)).join();
  const fits = ({ argument }: t.YieldExpression): boolean =>
    target.type === 'ArrayPattern'
      ? parts.at(-1)?.type === 'RestElement' ||
        (argument?.type === 'ArrayExpression' &&
          argument.elements.length === parts.length &&
          argument.elements.every((one) => one?.type !== 'SpreadElement'))
      : argument?.type !== 'ArrayExpression';
  return (
    texts(parts) === texts([call.callee, ...call.arguments]) &&
    ownNodes(body).every((node) => node.type !== 'YieldExpression' || fits(node))
  );
}

/** `for (const [a, b] of table)` can change neither the table nor its rows. */
function onlyUnpacks(table: t.Node): boolean {
  const loop = parentOf(table)!;
  if (loop.type !== 'ForOfStatement' || loop.left.type !== 'VariableDeclaration') return false;
  const { id } = loop.left.declarations[0]!;
  return (
    id.type !== 'Identifier' ||
    bindingOf(id)!.references.every((use) => parentOf(use)!.type === 'SpreadElement')
  );
}

/** Whether its cases come out the same when the runner collects them, before any hook or test. */
function isKnownAtCollection({ body, async }: t.Function, nodes: t.Node[]): boolean {
  const steps = nodes.flatMap((node) => (node.type === 'ForStatement' && node.update) || []);
  const isSteady = (node: t.Node): boolean => {
    const binding = isReference(node) ? bindingOf(node) : undefined;
    if (!binding) return true;
    // Each turn of a loop has a `let` of its own, so a test sees the value that it was made with.
    if (contains(body, binding.id))
      return (
        (parentOf(binding.declaration) as t.VariableDeclaration).kind !== 'var' &&
        binding.writes.every((write) => steps.some((step) => contains(step, write)))
      );
    const isUsedElsewhere = binding.references.some(
      (use) => !contains(body, use) && enclosingBody(use).type !== 'Program' && !onlyUnpacks(use),
    );
    const isCalled = (parentOf(node) as t.ArrayExpression).elements?.[0] === node;
    if (binding.kind === 'import') return isCalled;
    return binding.isConstant && (binding.kind === 'function' || isCalled || !isUsedElsewhere);
  };
  const isQuiet = (node: t.Node): boolean =>
    isCall(node)
      ? LISTS_ENTRIES.test(dottedName(node.callee) ?? '')
      : !HAS_EFFECT.test(node.type) || steps.includes(node as t.Expression);
  return !async && nodes.every((node) => isQuiet(node) && isSteady(node));
}

/** `check even ${n}`, from the check's name and those of its arguments that print. */
function titleOfCase(name: string, values: t.Node[], writer: Writer): string {
  const shown = UNPRINTABLE.test(writer.file.text)
    ? []
    : values.map((value) => writer.file.slice(value)).filter((text) => PRINTS.test(text));
  const parts = shown.map((text) => (/^[A-Za-z_$]/.test(text) ? `\${${text}}` : text));
  const words = `${titleOf(name)} ${parts.join(', ')}`.trim();
  return words.includes('${') ? `\`${words}\`` : writer.text(words);
}

function editsFor(node: Case, index: number, writer: Writer, self?: string): Edit[] {
  const { argument } = node;
  const it = writer.api('it');
  if (argument.type !== 'ArrayExpression') {
    const { body } = argument;
    const callee = isCall(body) ? body.callee : undefined;
    const name = callee && (isOwnMethod(callee) ? keyName(callee) : dottedName(callee));
    // Its arguments are worked out when it runs, so only literals can be in its title.
    const literals = isCall(body)
      ? body.arguments.filter(({ type }) => type.endsWith('Literal'))
      : [];
    const title =
      name && !isCheck(body)
        ? titleOfCase(name, literals, writer)
        : writer.text(`case ${index + 1}`);
    return [
      { start: node.start!, end: argument.start!, text: `${it}(${title}, ` },
      { start: argument.end!, end: node.end!, text: ')' },
    ];
  }
  const [check, ...values] = argument.elements as [t.Node, ...t.Node[]];
  const name = isOwnMethod(check) ? keyName(check)! : (check as t.Identifier).name;
  const callee = isOwnMethod(check) ? `${self}.${name}` : name;
  const [first, last] = [values[0], values.at(-1)];
  const opening = `${it}(${titleOfCase(name, values, writer)}, () => ${callee}(`;
  if (!first || !last) return [{ ...rangeOf(node), text: `${opening}))` }];
  return [
    { start: node.start!, end: first.start!, text: opening },
    { start: last.end!, end: node.end!, text: '))' },
  ];
}

/** The generator's own loops, around one test for each `yield`. Nothing where that could change a case. */
export function asCollectedCases(
  generator: t.Function,
  holder: t.Node,
  title: string,
  writer: Writer,
  self?: string,
): Code | undefined {
  const { body } = generator;
  const nodes = ownNodes(body);
  const yields = nodes.filter((node) => node.type === 'YieldExpression');
  const isRewritable = (node: t.YieldExpression): boolean =>
    !writer.file.commentsIn(node.start!, node.end!).length &&
    !ownNodes(node).some((inner) => inner.extra?.parenthesized);
  const selves = nodesWithThisOf(body).filter(({ type }) => type === 'ThisExpression');
  // `this.check` is looked up when the case runs.
  const ofChecks = yields.flatMap(({ argument }) => {
    const check = argument?.type === 'ArrayExpression' && argument.elements[0];
    return check && isOwnMethod(check) ? [check.object as t.Node] : [];
  });
  if (!writer.isPlain(generator, holder) || (selves.length && !self) || !yields.length)
    return undefined;
  if (
    !yields.every(isCase) ||
    !yields.every(isRewritable) ||
    !isKnownAtCollection(
      generator,
      nodes.filter((node) => !ofChecks.includes(node)),
    )
  )
    return undefined;
  const changes = [
    ...yields.flatMap((node, index) => editsFor(node, index, writer, self)),
    ...selves
      .filter((node) => !ofChecks.includes(node))
      .map((node) => ({ ...rangeOf(node), text: self! })),
  ];
  const callback = writer.arrow(writer.copy(body, rangeOf(body), changes, holder.start!));
  return writer.call(writer.api('describe'), title, callback);
}

/** One test that runs each case as it is yielded. Only Node's runner can list them as it goes. */
export function asRunningCases(
  call: string,
  isAsync: boolean,
  title: string,
  writer: Writer,
  { it = writer.api('it'), before = [] as t.Statement[], hasHooks = false } = {},
): Code {
  const [context, item, check, values] = ['t', 'item', 'check', 'args'].map((name) =>
    writer.variable(name),
  );
  const { isTypeScript } = writer.file;
  const parts = `[${item}].flat()${isTypeScript ? ' as [(...args: unknown[]) => unknown, ...unknown[]]' : ''}`;
  const run = `${check}(...${values})`;
  // Node would run the hooks for each test again, inside those that are open for the generator.
  const isNode = writer.runner === 'node' && !hasHooks && !writer.hasHooksForEach;
  const body = writer.block([
    writer.line(`const [${check}, ...${values}] = ${parts}`),
    writer.line(
      isNode
        ? `await ${context}.test(${check}.name, () => ${run}${isTypeScript ? ' as void' : ''})`
        : `await ${run}`,
    ),
  ]);
  const loop: Code = (indent) =>
    `for ${isAsync ? 'await ' : ''}(const ${item} of ${call}) ${body(indent)}`;
  return writer.call(it, title, writer.callback(before, [loop], true, isNode ? context : ''));
}
