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
} from '../syntax/nodes';
import { ownNodes } from './statements';
import { titleOf } from './names';
import type { Code, Writer } from './writer';

const LISTS_ENTRIES = /^Object\.(?:keys|values|entries)$/;
const HAS_EFFECT =
  /^(?:New|Await|TaggedTemplate|This|Assignment|Update)Expression$|^(?:Return|Throw|Try)Statement$|^Super$/;
/** Values that throw when a title prints them. */
const UNPRINTABLE = /\bSymbol\b|Object\.create\b|__proto__/;

type Case = t.YieldExpression & { argument: t.ArrayExpression | t.Function };

function isCase(node: t.YieldExpression): node is Case {
  const { argument, delegate } = node;
  if (delegate || !argument || parentOf(node)!.type !== 'ExpressionStatement') return false;
  if (argument.type !== 'ArrayExpression') return isFunction(argument);
  const [check, ...values] = argument.elements;
  return check?.type === 'Identifier' && values.every(Boolean);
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
      (use) => !contains(body, use) && enclosingBody(use).type !== 'Program',
    );
    const isCheck = (parentOf(node) as t.ArrayExpression).elements?.[0] === node;
    if (binding.kind === 'import') return isCheck;
    return binding.isConstant && (binding.kind === 'function' || isCheck || !isUsedElsewhere);
  };
  const isQuiet = (node: t.Node): boolean =>
    isCall(node)
      ? LISTS_ENTRIES.test(dottedName(node.callee) ?? '')
      : !HAS_EFFECT.test(node.type) || steps.includes(node as t.Expression);
  return !async && nodes.every((node) => isQuiet(node) && isSteady(node));
}

function editsFor(node: Case, writer: Writer): Edit[] {
  const { argument } = node;
  const [check, ...values] = argument.type === 'ArrayExpression' ? argument.elements : [];
  const it = writer.api('it');
  if (!check) {
    const title = writer.text(`case at line ${node.loc!.start.line}`);
    return [
      { start: node.start!, end: argument.start!, text: `${it}(${title}, ` },
      { start: argument.end!, end: node.end!, text: ')' },
    ];
  }
  const { name } = check as t.Identifier;
  const texts = values.map((value) => writer.file.slice(value!));
  const shown = UNPRINTABLE.test(writer.file.text)
    ? []
    : texts.filter((text) => /^-?[\w$.]+$|^(['"])[\w .-]*\1$/.test(text));
  const parts = shown.map((text) => (/^[A-Za-z_$]/.test(text) ? `\${${text}}` : text));
  const words = `${titleOf(name)} ${parts.join(', ')}`.trim();
  const title = words.includes('${') ? `\`${words}\`` : writer.text(words);
  const [first, last] = [values[0], values.at(-1)];
  const opening = `${it}(${title}, () => ${name}(`;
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
): Code | undefined {
  const { body } = generator;
  const nodes = ownNodes(body);
  const yields = nodes.filter((node) => node.type === 'YieldExpression');
  const isRewritable = (node: t.YieldExpression): boolean =>
    !writer.file.commentsIn(node.start!, node.end!).length &&
    !ownNodes(node).some((inner) => inner.extra?.parenthesized);
  const usesThis = ownNodes(body, () => true).some(({ type }) => type === 'ThisExpression');
  if (!writer.isPlain(generator, holder) || usesThis || !yields.length) return undefined;
  if (
    !yields.every(isCase) ||
    !yields.every(isRewritable) ||
    !isKnownAtCollection(generator, nodes)
  )
    return undefined;
  const changes = yields.flatMap((node) => editsFor(node, writer));
  const callback = writer.arrow(writer.copy(body, rangeOf(body), changes, holder.start!));
  return writer.call(writer.api('describe'), title, callback);
}

/** One test that runs each case as it is yielded. Only Node's runner can list them as it goes. */
export function asRunningCases(
  call: string,
  isAsync: boolean,
  title: string,
  writer: Writer,
  it = writer.api('it'),
): Code {
  const [context, item, check, values] = ['t', 'item', 'check', 'args'].map((name) =>
    writer.variable(name),
  );
  const { isTypeScript } = writer.file;
  const parts = `[${item}].flat()${isTypeScript ? ' as [(...args: unknown[]) => unknown, ...unknown[]]' : ''}`;
  const run = `${check}(...${values})`;
  const isNode = writer.runner === 'node';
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
  return writer.call(it, title, writer.arrow(writer.block([loop]), true, isNode ? context : ''));
}
