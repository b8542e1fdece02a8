// Which proof serves a call, and what becomes of the arguments that it does not name.
import type * as t from '@babel/types';
import { Refusal } from '../../../model/reasons';
import { ANY, Kind, NULLISH, isOnly } from '../operands/kinds';
import type { Operand } from '../operands/operand';
import { someNode } from '../syntax/children';
import { isNamed } from '../syntax/nodes';
import { parametersOf } from './functions';
import { Doubt, type Proof } from './proof';
import type { Circumstances, Proofs } from './proofs';
import { UNKNOWN_ARGUMENT, type ArgumentShape } from './shapes';

const MESSAGE_NAME =
  /m(e)?s(sa)?g|desc|label|name|why|reason|text|title|note|comment|hint|context|info|what|^_?m$/i;

export interface Casting {
  proof: Proof;
  /** The arguments that can only be there for the message. */
  messages: number[];
}

function parameterName(node: t.Function, index: number): string {
  const param = parametersOf(node)[index];
  const id = param?.type === 'AssignmentPattern' ? param.left : param;
  return id?.type === 'Identifier' ? id.name : '';
}

/** How many arguments the helper can see. */
export function capacityOf(node: t.Function): number {
  const params = parametersOf(node);
  const takesAny =
    params.at(-1)?.type === 'RestElement' ||
    someNode(node.body, (inner) => isNamed(inner, 'arguments'));
  return takesAny ? Infinity : params.length;
}

/** The shapes, and then the same with less and less known of them. */
function* blurred(shapes: readonly ArgumentShape[]): Iterable<readonly ArgumentShape[]> {
  yield shapes;
  const blur = (index: number, to: ArgumentShape): ArgumentShape[] => shapes.with(index, to);
  for (const [index, shape] of shapes.entries())
    if (shape.literal) yield blur(index, { kinds: shape.kinds });
  yield shapes.map((shape) => ({ ...shape, literal: undefined }));
  for (const [index, { kinds }] of shapes.entries())
    if (kinds !== ANY) yield blur(index, UNKNOWN_ARGUMENT);
  yield shapes.map(() => UNKNOWN_ARGUMENT);
}

/**
 * What is known of the arguments prunes dead branches, but may also settle the check itself, as in
 * `assertNull(null)`. Less is then taken as known, so that the test still says what it said.
 */
export function cast(
  proofs: Proofs,
  given: readonly ArgumentShape[],
  circumstances: Circumstances,
): Casting | Doubt {
  const general = proofs.general(given.length, circumstances);
  let fallback: Casting | undefined;
  for (const shapes of blurred(given)) {
    const proof = proofs.for(shapes, circumstances);
    if (proof instanceof Doubt) {
      // The general proof takes for granted that a message can be made of the arguments.
      const isUnprintable = given.some(({ kinds }) => isOnly(kinds, Kind.symbol | Kind.bigint));
      if ((general instanceof Doubt || isUnprintable) && !fallback) return proof;
      continue;
    }
    // With some paths pruned, the rest of a helper's reports may read differently.
    if (!(general instanceof Doubt) && proof.sign !== general.sign) continue;
    const isMode = (index: number): boolean => {
      const { kinds, literal } = given[index]!;
      if (isOnly(kinds, NULLISH | Kind.nan) || typeof literal?.value === 'boolean') return true;
      return (
        proof.consulted.has(index) &&
        !MESSAGE_NAME.test(parameterName(proofs.definition.node, index))
      );
    };
    const messages = [...given.keys()].filter(
      (index) => !proof.mentioned.has(index) && !isMode(index),
    );
    const losesOperand = (index: number): boolean =>
      !(general instanceof Doubt) &&
      general.mentioned.has(index) &&
      !(given[index]!.kinds & Kind.string);
    if (proof.claim.kind !== 'constant' && !messages.some(losesOperand)) return { proof, messages };
    fallback = { proof, messages };
  }
  return general instanceof Doubt && (!fallback || fallback.proof.claim.kind === 'constant')
    ? general
    : fallback!;
}

/** A text beyond the helper's parameters was meant as a message. Anything else there is a mistake. */
export function messageOf(
  messages: readonly number[],
  args: readonly Operand[],
  capacity: number,
): Operand | Refusal | undefined {
  const texts = messages.map((index) => args[index]!);
  const areTexts = texts.every(({ kinds }) => kinds === Kind.string);
  if (messages.some((index) => index >= capacity) && !(areTexts && texts.length === 1))
    return new Refusal('argument-count', { detail: `takes ${capacity}, got ${args.length}` });
  if (texts.length < 2) return texts[0];
  return areTexts
    ? { template: texts.map(({ template }) => template).join(" + ': ' + "), kinds: Kind.string }
    : new Refusal('unclear-argument', {
        detail: 'several could be the message',
        nextStep: 'join them into one message',
      });
}
