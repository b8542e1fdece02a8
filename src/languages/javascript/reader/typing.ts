// What TypeScript allowed inside a helper, and would not allow at the call.
import type * as t from '@babel/types';
import { Kind, isOnly } from '../operands/kinds';
import { someNode } from '../syntax/children';
import { shapeOf } from '../syntax/shape';
import { CAUGHT } from './calls';
import { parametersOf } from './functions';
import { someTerm, type Term } from './terms';

/** A caught error is `unknown`, and only `instanceof` in front of a read tells more. */
export function readsCaughtError(test: Term): boolean {
  const isNarrowed =
    test.text.startsWith(`${CAUGHT.name} instanceof Error && `) && !test.text.includes('||');
  return someTerm(
    test,
    ({ type, name, parts }) =>
      parts.includes(CAUGHT) &&
      (type === 'member'
        ? !(isNarrowed && /^(message|name)$/.test(name))
        : type === 'call' && !/^(String|Object\.is)$/.test(name)),
  );
}

/** A method of an `any` gives no types to its callback's parameters. */
export function withLooseCallbacks(text: string): string {
  if (!text.includes('=>')) return text;
  const ends: number[] = [];
  someNode(shapeOf(text).root, (node) => {
    if (node.type === 'ArrowFunctionExpression') ends.push(...node.params.map(({ end }) => end!));
    return false;
  });
  return ends
    .sort((a, b) => b - a)
    .reduce((all, end) => `${all.slice(0, end)}: any${all.slice(end)}`, text);
}

function hasPlainType(param: t.Node | undefined, helper: t.Function): boolean {
  const id = (param?.type === 'AssignmentPattern' ? param.left : param) as t.Identifier | undefined;
  const type = (id?.typeAnnotation as t.TSTypeAnnotation | undefined)?.typeAnnotation;
  const casts = someNode(helper.body, ({ type }) => /^TS(As|NonNull)Expression$/.test(type));
  return type !== undefined && !/^TS(Any|Unknown)Keyword$/.test(type.type) && !casts;
}

/** Whether the condition looks into an argument whose type at the call may not allow it. */
export const needsLooseTypes = (condition: Term, helper: t.Function): boolean =>
  someTerm(condition, ({ type, name, parts }) => {
    const owner = type === 'member' ? parts[0] : name === 'in' ? parts[1] : undefined;
    if (owner?.type !== 'argument' || isOnly(owner.kinds, Kind.string | Kind.array | Kind.regExp))
      return false;
    return !hasPlainType(parametersOf(helper)[Number(owner.name)], helper);
  });
