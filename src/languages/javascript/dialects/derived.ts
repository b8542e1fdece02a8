// Meanings that are built from a user's template.
import type * as t from '@babel/types';
import { Refusal } from '../../../model/reasons';
import { mirrored, printCondition } from '../meaning/condition';
import { isBoolean } from '../meaning/guards';
import {
  operandsByName,
  wrongCount,
  type Form,
  type Meaning,
  type OwnPredicate,
} from '../meaning/meaning';
import { ANY, Kind, kindsOf } from '../operands/kinds';
import type { Operand } from '../operands/operand';
import { dottedName, isCall } from '../syntax/nodes';
import { fill, provided, shapeOf } from '../syntax/shape';
import { nodeMeaning } from './node';

export interface Parameter {
  name: string;
  /** Its default value. */
  fallback?: t.Expression;
}

export interface Signature {
  name: string;
  params: Parameter[];
  messageAt?: number;
}

export const mentions = (expression: t.Node, name: string): boolean =>
  shapeOf(printCondition(expression as t.Expression)).free.some((node) => node.name === name);

interface Binder {
  /** The parameters that the check uses. */
  used: Parameter[];
  names: string[];
  /** `mayDefault` says that an argument could be `undefined` and so call up a default. */
  bind(args: Operand[]): { operands: Record<string, Operand>; mayDefault: boolean } | Refusal;
}

function binderFor({ params, messageAt }: Signature, expressions: t.Expression[]): Binder {
  const used = params.filter(({ name }) =>
    expressions.some((expression) => mentions(expression, name)),
  );
  const least = params.findLastIndex((param) => used.includes(param) && !param.fallback) + 1;
  // An argument with no role in the check or the message would be dropped without a word.
  const lastWithRole = Math.max(messageAt ?? -1, params.indexOf(used.at(-1)!));
  const names = params.map(({ name }) => name);
  return {
    used,
    names,
    bind(args) {
      const refusal = wrongCount(least, lastWithRole + 1, args.length);
      if (refusal) return refusal;
      const operands = operandsByName(names, args);
      let mayDefault = false;
      for (const { name, fallback } of used.filter((param) => param.fallback)) {
        const kinds = operands[name]?.kinds ?? Kind.undefined;
        if (kinds === Kind.undefined) operands[name] = derivedOperand(fallback!, operands);
        else if (kinds & Kind.undefined) mayDefault = true;
      }
      return { operands, mayDefault };
    },
  };
}

function derivedOperand(expression: t.Expression, operands: Record<string, Operand>): Operand {
  if (expression.type === 'Identifier' && operands[expression.name])
    return operands[expression.name]!;
  const copied =
    isCall(expression) &&
    dottedName(expression.callee) === 'Array.from' &&
    expression.arguments.length === 1
      ? operands[dottedName(expression.arguments[0]!) ?? '']
      : undefined;
  // An array literal is its own copy.
  if (copied?.node?.type === 'ArrayExpression' && !copied.node.elements.includes(null))
    return copied;
  const template = fill(printCondition(expression), (name) => operands[name]?.template);
  // Parsed again so that `$0` is a name of unknown kind, and `Array` is the global.
  return { template, kinds: kindsOf(shapeOf(template).root) || ANY };
}

export function predicateName(helper: string): string {
  const words = helper
    .replace(/^.*\./, '')
    .replace(/^assert_?/i, '')
    .split(/[^a-z\d]+/i);
  const subject = words.map((word) => word.charAt(0).toUpperCase() + word.slice(1)).join('');
  return `passes${subject || 'Check'}`;
}

const BUILT_IN_COMPARISONS = new Map([
  ['Object.is', ['strictEqual', 'notStrictEqual']],
  [provided('isDeepStrictEqual'), ['deepStrictEqual', 'notDeepStrictEqual']],
]);

/** `Object.is(a, b)` is a row of the node table, which knows when `===` will do. */
function asKnownComparison(signature: Signature, condition: t.Expression): Meaning | undefined {
  const isNegated = condition.type === 'UnaryExpression' && condition.operator === '!';
  const call = isNegated ? condition.argument : condition;
  if (call.type !== 'CallExpression' || call.arguments.length !== 2) return undefined;
  const method = BUILT_IN_COMPARISONS.get(dottedName(call.callee) ?? '')?.[Number(isNegated)];
  if (!method || call.arguments.some(({ type }) => type === 'SpreadElement')) return undefined;
  const args = call.arguments as t.Expression[];
  return delegatedMeaning(signature, nodeMeaning(method)!, args);
}

/** `(a < b) === true` is better written `a < b`. */
function withoutComparingBooleans(condition: t.Expression): Form[] {
  if (condition.type !== 'BinaryExpression' || !/^===?$/.test(condition.operator)) return [];
  const { left, right } = condition;
  if (left.type !== 'Identifier' || right.type !== 'BooleanLiteral') return [];
  return [{ guard: isBoolean(left.name), write: right.value ? left.name : `!${left.name}` }];
}

export const OWN_PREDICATE = provided('own');

export function conditionMeaning(signature: Signature, condition: t.Expression): Meaning {
  const known = asKnownComparison(signature, condition);
  if (known) return known;
  const { used, names, bind } = binderFor(signature, [condition]);
  const text = printCondition(condition);
  const swapped = mirrored(condition);
  const inline: Form[] = [text, ...(swapped ? [printCondition(swapped)] : [])].map((write) => ({
    write,
  }));
  const predicate: OwnPredicate = {
    name: predicateName(signature.name),
    params: used.map(({ name, fallback }) => ({
      name,
      fallback: fallback && printCondition(fallback),
    })),
    condition: text,
  };
  const viaPredicate: Form = {
    write: `${OWN_PREDICATE}(${used.map(({ name }) => name).join(', ')})`,
  };
  const forms = [...withoutComparingBooleans(condition), ...inline, viaPredicate];
  return {
    params: names,
    messageAt: signature.messageAt,
    forms,
    read(args) {
      const bound = bind(args);
      if (bound instanceof Refusal) return bound;
      const message = args[signature.messageAt ?? -1];
      return {
        operands: bound.operands,
        message,
        forms: bound.mayDefault ? [viaPredicate] : forms,
        predicate,
      };
    },
  };
}

const SYMMETRIC_FORM =
  /^(?:!?\$\$isDeepStrictEqual|\$\$assert\.\w*[eE]qual|!?Object\.is)\(a, b\)$|^a [!=]==? b$/;

/** An expected-first helper has its arguments the other way round, which equality does not mind. */
export const withSwappedSides = (forms: readonly Form[]): Form[] =>
  forms.flatMap((form) =>
    SYMMETRIC_FORM.test(form.write)
      ? [form, { ...form, write: fill(form.write, (name) => ({ a: 'b', b: 'a' })[name]) }]
      : [form],
  );

/** A template that hands its arguments on. `args` has a gap where the delegate takes its message. */
export function delegatedMeaning(
  signature: Signature,
  delegate: Meaning,
  args: (t.Expression | undefined)[],
): Meaning {
  const expressions = args.filter((expression) => expression !== undefined);
  const { names, bind } = binderFor(signature, expressions);
  const noMessage: Operand = { template: 'undefined', kinds: Kind.undefined };
  const passed = args.slice(0, args.findLastIndex((expression) => expression !== undefined) + 1);

  return {
    params: names,
    messageAt: signature.messageAt,
    forms: [],
    read(given, context) {
      const bound = bind(given);
      if (bound instanceof Refusal) return bound;
      if (bound.mayDefault) {
        return new Refusal('unclear-argument', {
          detail: 'it may be undefined, and the helper has a default',
        });
      }
      const inner = passed.map((expression) =>
        expression ? derivedOperand(expression, bound.operands) : noMessage,
      );
      const reading = delegate.read(inner, context);
      if (reading instanceof Refusal) return reading;
      const forms = withSwappedSides(reading.forms);
      return { ...reading, forms, message: given[signature.messageAt ?? -1] };
    },
  };
}
