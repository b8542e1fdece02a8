// Running a function whose code is at hand.
import type * as t from '@babel/types';
import { attached } from '../../../model/attached';
import { cached } from '../../../model/collections';
import { Unreadable } from '../meaning/condition';
import { ANY, Kind } from '../operands/kinds';
import type { Binding } from '../syntax/bindings';
import { isNamed, parentOf } from '../syntax/nodes';
import { isIngredient } from './acts';
import type { Definition, Surroundings } from './definition';
import { Facts } from './facts';
import {
  Machine,
  Thrown,
  firstApproach,
  isTerm,
  type Closure,
  type Frame,
  type Held,
} from './machine';
import { explore } from './path';
import { UNDEFINED, constant, named } from './terms';
import { assign } from './variables';

const MAX_CALL_DEPTH = 12;

/** The value of a helper's parameter that the call leaves out. */
export const MISSING = constant(undefined);

/** Without TypeScript's `this`. */
export const parametersOf = ({ params }: t.Function): t.Node[] =>
  params.filter((param) => !isNamed(param, 'this'));

const isReplacedByFunction = ({ redeclarations }: Binding): boolean =>
  redeclarations.some((id) => parentOf(id)?.type === 'FunctionDeclaration');

export function invoke(
  machine: Machine,
  { file, node, frame: parent }: Closure,
  args: Held[],
  isResultUsed: boolean,
): Held {
  const { stack } = machine;
  if (node.generator || (node.async && stack.length))
    throw new Unreadable('an async function or a generator');
  // Once is enough for a helper that shifts its arguments and calls itself.
  if (stack.length > MAX_CALL_DEPTH || stack.indexOf(node) !== stack.lastIndexOf(node))
    throw new Unreadable('recursion');
  const { depth } = machine.path;
  const frame: Frame = { file, node, parent, values: new Map(), args, depth, isResultUsed };
  stack.push(node);
  try {
    parametersOf(node).forEach((param, index) => {
      if (param.type === 'RestElement')
        assign(machine, param.argument, { type: 'list', items: args.slice(index), depth }, frame);
      else assign(machine, param, args[index] ?? (stack.length > 1 ? UNDEFINED : MISSING), frame);
    });
    if ([...frame.values.keys()].some(isReplacedByFunction))
      throw new Unreadable('a function that is named like a parameter');
    if (node.body.type !== 'BlockStatement')
      return machine.evaluate(node.body, frame, isResultUsed);
    const completion = machine.execute(node.body, frame);
    return completion.type === 'return' ? completion.value : UNDEFINED;
  } finally {
    stack.pop();
  }
}

/** Whether it only calls the tests' own checks, and then returns a template. Those checks are part of the verdict. */
export function checksThenFormats({ setting }: Machine, { file, node }: Definition): boolean {
  const statements = node.body.type === 'BlockStatement' ? node.body.body : [];
  const last = statements.at(-1);
  if (last?.type !== 'ReturnStatement' || last.argument?.type !== 'TemplateLiteral') return false;
  const { surroundings } = setting;
  const isCheck = (one: t.Statement): boolean => {
    if (one.type !== 'ExpressionStatement' || one.expression.type !== 'CallExpression')
      return false;
    const callee = surroundings.valueOf(file, one.expression.callee);
    return callee.kind === 'function' && !surroundings.isUnderTest?.(callee.file);
  };
  return statements.length > 1 && statements.slice(0, -1).every(isCheck);
}

const formatters = attached<Surroundings, WeakMap<t.Node, boolean>>();

function onlyMakesText({ setting, semantics, vetting }: Machine, definition: Definition): boolean {
  const machine = new Machine({ ...setting, isCalledIn: () => false }, firstApproach(), semantics, [
    ...vetting,
    definition.node,
  ]);
  const args = parametersOf(definition.node).map((_, index) =>
    named('local', `$value${index}`, ANY),
  );
  const run = (): Held => invoke(machine, { type: 'closure', ...definition }, args, true);
  let leaves;
  try {
    leaves = explore(new Facts(), (path) => machine.attempt(path, run));
  } catch (error) {
    if (error instanceof Unreadable) return false;
    throw error;
  }
  return (
    leaves.every(
      ({ path, outcome }) =>
        !(outcome instanceof Thrown) &&
        !path.traces.length &&
        !path.mustFail &&
        path.acts.every((one) => isIngredient(one, path) && !path.deliberate.has(one)),
    ) &&
    leaves.some(({ outcome }) => {
      const result = outcome as Held;
      return isTerm(result) && (result.kinds & ~Kind.undefined) === Kind.string;
    })
  );
}

/** Whether it makes text of any arguments, and can neither fail nor change anything. */
export function isFormatter(machine: Machine, definition: Definition): boolean {
  const known = cached(formatters, machine.setting.surroundings, () => new WeakMap());
  const { node } = definition;
  // A formatter may call itself for the parts of a value.
  if (machine.vetting.includes(node)) return true;
  const verdict = known.get(node) ?? (!node.async && onlyMakesText(machine, definition));
  // A yes that rests on a function which is still in question is not kept.
  if (!verdict || !machine.isVetting) known.set(node, verdict);
  return verdict;
}
