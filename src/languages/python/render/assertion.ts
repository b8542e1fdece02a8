// A check as an `assert` statement, in the first form that keeps the verdict and the order of effects.
import { Refusal } from '../../../model/reasons';
import { bindArguments, wrongArguments } from '../meaning/arguments';
import type { Arguments, Check } from '../meaning/meaning';
import { templateOf, type Template } from '../meaning/template';
import type { Operands } from '../operands/operands';
import { FUNCTIONS } from '../runtime/functions';
import { Precedence } from '../syntax/precedence';
import {
  argumentsOf,
  someNode,
  statementOf,
  withoutParentheses,
  withParentheses,
  type Node,
} from '../syntax/tree';
import type { RenderContext, Rendering } from './context';
import { Layout } from './layout';
import { placeComments, shapeOf, type Piece, type Shape } from './shape';
import { noNeeds, type Needs } from './supplies';
import { isTuple, negationOf } from './truth';
import { Variables } from './variables';

/** The added function that the check can be written with. */
export function functionOf({ forms }: Check): string | undefined {
  return forms
    .map(({ template }) => templateOf(template).callee ?? '')
    .find((callee) => Object.hasOwn(FUNCTIONS, callee));
}

/** Whether the template evaluates each argument once and in its turn, as far as that can matter. */
function keepsOrder(template: Template, args: Arguments, operands: Operands): boolean {
  const used = template.parameters.flatMap((name) => args[name] ?? []);
  const isInOrder = (nodes: Node[]): boolean =>
    nodes.every((node, index) => !index || nodes[index - 1]!.start < node.start);
  if (!template.mayStopEarly && isInOrder(used)) return true;
  const repeated = used.filter((node, index) => used.indexOf(node) < index);
  if (!repeated.every((node) => operands.isRepeatable(node))) return false;
  const active = used.filter((node) => !operands.isInert(node));
  return template.mayStopEarly
    ? active.every(({ type }) => type === 'identifier')
    : isInOrder(active);
}

/** Python warns of `is` with a literal, and a suite may take warnings for errors. */
function isWarnedOf({ testsIdentity }: Template, node: Node | undefined): boolean {
  if (!testsIdentity || !node) return false;
  const { type } = withoutParentheses(node);
  const varies = (part: Node): boolean =>
    /^(identifier|list|set|dictionary|lambda)$/.test(part.type);
  return !/^(none|true|false|ellipsis)$/.test(type) && !someNode(node, varies);
}

function fill(
  template: Template,
  args: Arguments,
  variables: Variables,
  spell: (text: string) => string | Refusal,
): Shape | Refusal {
  let refusal: Refusal | undefined;
  const ours = (text: string): string => {
    const spelled = spell(text);
    if (typeof spelled === 'string') return spelled;
    refusal = spelled;
    return text;
  };
  const segments = template.segments.flatMap((segment) => {
    const pieces = segment.map((piece): Piece | undefined => {
      if (typeof piece === 'string') return ours(piece);
      const node = args[piece.parameter];
      return node ? variables.pieceFor(node, piece.needs) : piece.fallback;
    });
    return pieces.includes(undefined) ? [] : { pieces: pieces as Piece[] };
  });
  const callee = template.callee === undefined ? undefined : [ours(template.callee)];
  return refusal ?? { callee, segments };
}

/** `assert_true(x), 'why'` was meant as a message, and is harmless as one. */
function withStrayMessage(args: Arguments, call: Node, operands: Operands): Arguments | Refusal {
  const [first, stray, more] = statementOf(call).children;
  if (!stray) return args;
  return first === withParentheses(call) && !more && !args.msg && operands.isFormatting(stray)
    ? { ...args, msg: stray }
    : new Refusal('needs-statement');
}

/** An `assert` statement, before its lines are chosen. */
export interface Assertion {
  condition: Shape;
  message?: Shape;
  variables: Variables;
  needs: Needs;
}

export function renderAssertion(
  call: Node,
  check: Check,
  context: RenderContext,
): Rendering | Refusal {
  const { file, style, operands } = context;
  const bound = bindArguments(file, argumentsOf(call), check);
  const args = bound instanceof Refusal ? bound : withStrayMessage(bound, call, operands);
  const assertion = args instanceof Refusal ? args : assertionOf(call, check, args, context);
  if (assertion instanceof Refusal) return assertion;
  const { condition, message, variables, needs } = assertion;
  const { start, end } = statementOf(call);
  const shapes = message ? [condition, message] : [condition];
  placeComments(file, { start, end }, shapes, variables.nodes);
  const layout = new Layout(file, style, call, { start, end });
  variables.assign(layout);
  const { parts } = layout.assertion(condition, message);
  return { ...needs, rewrites: [{ start, end, parts }] };
}

export function assertionOf(
  call: Node,
  check: Check,
  args: Arguments,
  context: RenderContext,
): Assertion | Refusal {
  const { operands, prefersFunction } = context;
  const templates = check.forms
    .filter(({ when }) => when?.(args, operands) ?? true)
    .map(({ template }) => templateOf(template))
    .filter(({ mayStopEarly }, index, all) => !(prefersFunction && mayStopEarly && all[index + 1]));
  const isEager = args.msg !== undefined && !operands.isFormatting(args.msg);
  const inOrder = templates.filter((template) => keepsOrder(template, args, operands));
  let refusal = wrongArguments('places and delta exclude each other');
  for (const template of inOrder.length ? inOrder : templates) {
    const variables = new Variables(context, call);
    if (
      isEager ||
      !inOrder.length ||
      template.parameters.some((name) => isWarnedOf(template, args[name]))
    )
      addVariables(variables, template, args, operands, isEager);
    const needs = noNeeds();
    const condition =
      variables.refusal ?? conditionOf(template, args, variables, call, context, needs);
    if (!(condition instanceof Refusal)) {
      const message = args.msg && shapeOf([variables.pieceFor(args.msg, Precedence.Conditional)]);
      return { condition, message, variables, needs };
    }
    refusal = condition;
  }
  return refusal;
}

function addVariables(
  variables: Variables,
  template: Template,
  args: Arguments,
  operands: Operands,
  isEager: boolean,
): void {
  const { parameters } = template;
  for (const [name, node] of Object.entries(args)) {
    if (!node) continue;
    const isRepeated = parameters.indexOf(name) !== parameters.lastIndexOf(name);
    const stays =
      name === 'msg'
        ? !isEager
        : !isWarnedOf(template, node) &&
          operands.isInert(node) &&
          (!isRepeated || operands.isRepeatable(node));
    if (!stays) variables.add(VARIABLE_NAMES[name] ?? name, node);
  }
}

const VARIABLE_NAMES: Readonly<Record<string, string>> = {
  a: 'first',
  b: 'second',
  expr: 'result',
  expr1: 'first',
  expr2: 'second',
  expected_regex: 'pattern',
  unexpected_regex: 'pattern',
  msg: 'message',
};

function conditionOf(
  template: Template,
  args: Arguments,
  variables: Variables,
  call: Node,
  { operands, supplies }: RenderContext,
  needs: Needs,
): Shape | Refusal {
  const spell = (text: string): string | Refusal => supplies.spell(text, call, needs);
  const [name] = template.parameters as [string];
  const [pieces, more] = template.segments;
  if (!more && !template.callee && !variables.nodes.includes(args[name]!)) {
    const negation = pieces![0] === 'not ' && negationOf(args[name]!, operands);
    if (negation) return negation;
    if (pieces!.length === 1 && isTuple(args[name]!))
      return fill(templateOf(`bool({${name}})`), args, variables, spell);
  }
  return fill(template, args, variables, spell);
}
