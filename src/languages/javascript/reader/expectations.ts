// A chain of chai's `expect`, inside a helper, as the method of chai's `assert` that does the same.
import type * as t from '@babel/types';
import { chainMeaning } from '../dialects/chai';
import { isCall, isMember, isNamed, keyName, unwrap } from '../syntax/nodes';
import { callAssertion } from './libraries';
import type { Frame, Machine } from './machine';

/** False, with nothing evaluated, for any other code. */
export function executeExpectation(machine: Machine, node: t.Node, frame: Frame): boolean {
  const words: string[] = [];
  let link = isCall(node) ? unwrap(node.callee) : node;
  for (; link.type === 'MemberExpression'; link = unwrap(link.object))
    words.unshift(keyName(link) ?? '?');
  if (!words.length || link.type !== 'CallExpression') return false;
  const { callee, arguments: subject } = link;
  if (!(isMember(callee) ? keyName(callee) === 'expect' : isNamed(callee, 'expect'))) return false;
  const source = machine.setting.surroundings.valueOf(frame.file, callee);
  // Vitest's own `expect` also counts assertions.
  const path =
    source.kind === 'external' ? [source.module, ...source.path] : 'path' in source && source.path;
  if (!path || !/^chai\.(default\.)?expect$/.test(path.join('.'))) return false;
  const meaning = chainMeaning(words, isCall(node));
  const rest = isCall(node) ? node.arguments : [];
  const isSpread = [...subject, ...rest].some(({ type }) => type === 'SpreadElement');
  if (!meaning || isSpread || !subject.length || (isCall(node) && !rest.length)) return false;
  const [actual, label] = subject.map((one) => machine.evaluate(one, frame));
  const [expected, message = label] = rest.map((one) => machine.evaluate(one, frame));
  const args = [actual, expected, message].filter((one) => one !== undefined);
  callAssertion(machine, meaning, args, frame);
  return true;
}
