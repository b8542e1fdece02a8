// A run by hand as a list of steps, and what makes a call a test.
import type * as t from '@babel/types';
import { bindingOf, type Binding } from '../syntax/bindings';
import { someNode } from '../syntax/children';
import {
  contains,
  dottedName,
  isCall,
  isFunction,
  isMember,
  keyName,
  rootOf,
} from '../syntax/nodes';
import type { Group } from './groups';
import { ownNameOf } from './home';
import type { Listed } from './lists';
import { isTestName } from './names';
import { ownNodes, usesThis } from './statements';
import { headOf, type Sweep } from './sweeps';

export interface TestStep extends Partial<Listed> {
  callee: t.Node;
  /** Nothing where a loop or a runner of the file's own calls it. */
  call?: t.CallExpression;
  group?: Group;
  /** A loop that calls the test with one value after another, or an `if` that may call it. */
  loop?: t.Statement;
  sweep?: Sweep;
  /** What was passed to the function around the sweep. */
  given?: { parameter: Binding; value: t.Node };
  /** It is a generator, and a loop ran what it yields. */
  yieldsCases?: boolean;
  /** The statement that called it. */
  site?: t.Statement;
}
export type Step = TestStep | t.Statement;
export const isTest = (step: Step): step is TestStep => !('type' in step);

export function namesTest(callee: t.Node): boolean {
  const name = (isMember(callee) ? keyName(callee) : dottedName(callee)) ?? '';
  // `pattern.test(text)` is no test.
  if (!isTestName(name) || (isMember(callee) && name === 'test')) return false;
  const root = rootOf(callee);
  const owner = root.type === 'NewExpression' ? root.callee : root;
  return bindingOf(owner) !== undefined || /^(?:module\.)?exports\./.test(dottedName(callee) ?? '');
}

/** Whether it can be a runner's callback, or be called by one, without a change in what it is given. */
export function takesNothing({ callee }: Listed): boolean {
  if (!isFunction(callee)) return bindingOf(rootOf(callee)) !== undefined;
  return !callee.params.length && !callee.generator && !usesThis(callee);
}

export const looksLikeTest = ({ callee, label }: Listed): boolean =>
  label !== undefined || namesTest(callee) || isTestName(ownNameOf(callee));

export const isOutside = ({ callee }: TestStep, driver: t.Node): boolean =>
  !contains(driver, bindingOf(rootOf(callee))?.id ?? callee);

/** The body of a test, given to a runner that was not understood, or the tests that come next. */
export const isContinuation = (given: t.Node, callee: t.Node): boolean =>
  isFunction(given)
    ? /^(?:test|run_?test|\w*test_?case)$/i.test(dottedName(callee) ?? '') ||
      someNode(given, (node) => isCall(node) && namesTest(node.callee))
    : namesTest(given);

/** What a runner works out when it collects the test, before any hook has run. */
export function collectedNodesOf({ group, label, sweep, given }: TestStep): t.Node[] {
  if (sweep)
    return [
      ...(given ? [given.value] : []),
      ...sweep.levels.flatMap((level) => [...headOf(level), ...level.kept]),
    ];
  const bodies = new Set<t.Node | undefined>(group?.tests.map((call) => call.arguments[1]));
  const root = group?.statement ?? label;
  return root
    ? ownNodes(root, (inner) => !bodies.has(inner)).filter(({ type }) => type === 'Identifier')
    : [];
}

/** The user's code that a step consists of. */
export function nodesOf(step: Step): t.Node[] {
  if (!isTest(step)) return [step];
  const { group, loop, call, callee, label, sweep } = step;
  if (sweep) return [...collectedNodesOf(step), ...(sweep.turn.length ? sweep.turn : [sweep.call])];
  return [group?.statement ?? loop ?? call ?? callee, ...(label ? [label] : [])];
}
