import type * as t from '@babel/types';
import { Unreadable } from '../meaning/condition';
import { Kind } from '../operands/kinds';
import { bindingOf } from '../syntax/bindings';
import { isCall, unwrap } from '../syntax/nodes';
import { patternNames } from '../syntax/scopes';
import { doomOf } from './doomed';
import { executeFor, executeForEach } from './loops';
import {
  NORMAL,
  Thrown,
  isTerm,
  unknownConstruct,
  type Completion,
  type Frame,
  type Machine,
} from './machine';
import { applyBinary } from './operators';
import { termOf } from './outside';
import { UNDEFINED } from './terms';
import { assign, assignedIn, forget, frameOf } from './variables';

/** Skips code that can only end in a throw, but for what it leaves behind. */
function succumb(machine: Machine, code: readonly t.Node[], frame: Frame): Thrown {
  const { path, setting } = machine;
  for (const node of code)
    path.traces.push(...doomOf(setting.surroundings).tracesOf(frame.file, node));
  return new Thrown(path.opaque('an error', Kind.otherObject));
}

function executeAll(
  machine: Machine,
  statements: readonly t.Statement[],
  frame: Frame,
): Completion {
  const doomed = machine.path.catching
    ? undefined
    : doomOf(machine.setting.surroundings).span(frame.file, statements);
  for (const [index, statement] of statements.entries()) {
    if (index === doomed?.[0]) throw succumb(machine, statements.slice(...doomed), frame);
    const completion = machine.execute(statement, frame);
    if (completion.type !== 'normal') return completion;
  }
  return NORMAL;
}

const executeBranch = (machine: Machine, branch: t.Statement, frame: Frame): Completion =>
  executeAll(machine, branch.type === 'BlockStatement' ? branch.body : [branch], frame);

function declare(
  machine: Machine,
  { kind, declarations }: t.VariableDeclaration,
  frame: Frame,
): void {
  if (kind.endsWith('using')) throw new Unreadable('`using`');
  for (const { id, init } of declarations) {
    if (kind !== 'var') {
      // It is new each time that its block is entered.
      for (const name of patternNames(id)) {
        const binding = bindingOf(name)!;
        frameOf(binding, frame)?.values.delete(binding);
        machine.loose.add(binding);
      }
    }
    if (init || kind !== 'var')
      assign(machine, id, init ? machine.evaluate(init, frame) : UNDEFINED, frame);
    if (kind !== 'var' && frame.depth === machine.path.depth)
      for (const name of patternNames(id)) machine.loose.delete(bindingOf(name)!);
  }
}

function executeSwitch(
  machine: Machine,
  { discriminant, cases }: t.SwitchStatement,
  frame: Frame,
): Completion {
  const subject = termOf(machine, machine.evaluate(discriminant, frame));
  const matches = ({ test }: t.SwitchCase): boolean =>
    !!test &&
    machine.path.decide(
      applyBinary(machine.path, '===', subject, termOf(machine, machine.evaluate(test, frame))),
    );
  const chosen = cases.find(matches) ?? cases.find(({ test }) => !test);
  const statements = chosen
    ? cases.slice(cases.indexOf(chosen)).flatMap(({ consequent }) => consequent)
    : [];
  const completion = executeAll(machine, statements, frame);
  return completion.type === 'break' ? NORMAL : completion;
}

function executeTry(
  machine: Machine,
  { block, handler, finalizer }: t.TryStatement,
  frame: Frame,
): Completion {
  if (!handler || finalizer?.body.length) throw new Unreadable('`finally`');
  const { path } = machine;
  // A `catch` that only throws again changes no verdict.
  const rethrows =
    !path.catching && doomOf(machine.setting.surroundings).throws(frame.file, handler.body);
  const isDistrusted = !rethrows && machine.approach.distrustsCatch;
  machine.hasMetCatch ||= !rethrows;
  let error = new Thrown(path.opaque('an error', Kind.otherObject));
  if (isDistrusted && path.meetsAccident()) {
    if (path.catching) throw new Unreadable('a `try` inside another');
    for (const binding of assignedIn(block, frame)) forget(machine, binding, frame);
    error = new Thrown(path.opaque('an error'));
  } else if (!machine.isVetting || path.guess('a formatter that throws')) {
    const trying = Number(!machine.isVetting);
    const catching = Number(!machine.isVetting && !rethrows && !isDistrusted);
    path.trying += trying;
    path.catching += catching;
    try {
      return machine.execute(block, frame);
    } catch (thrown) {
      if (!(thrown instanceof Thrown) || thrown.isExit) throw thrown;
      error = thrown;
    } finally {
      path.trying -= trying;
      path.catching -= catching;
    }
  }
  if (handler.param) assign(machine, handler.param, error.value, frame);
  return machine.execute(handler.body, frame);
}

function executeExpression(machine: Machine, expression: t.Expression, frame: Frame): void {
  const value = machine.evaluate(expression, frame, false);
  const node = unwrap(expression);
  if (!isCall(node) && value.type === 'outer' && node.type !== 'AssignmentExpression')
    throw new Unreadable('a getter');
  // An expression whose value nobody takes is there because it may throw.
  if (isTerm(value) && value.act && value.act !== 'looks' && node.type !== 'AssignmentExpression')
    machine.path.deliberate.add(value);
}

export function execute(machine: Machine, node: t.Statement, frame: Frame): Completion {
  switch (node.type) {
    case 'BlockStatement':
      return executeAll(machine, node.body, frame);
    case 'ExpressionStatement':
      executeExpression(machine, node.expression, frame);
      return NORMAL;
    case 'VariableDeclaration':
      declare(machine, node, frame);
      return NORMAL;
    case 'IfStatement': {
      const holds = machine.path.decide(termOf(machine, machine.evaluate(node.test, frame)));
      const branch = holds ? node.consequent : node.alternate;
      return branch ? executeBranch(machine, branch, frame) : NORMAL;
    }
    case 'ReturnStatement': {
      const value = node.argument && machine.evaluate(node.argument, frame, frame.isResultUsed);
      return { type: 'return', value: value ?? UNDEFINED };
    }
    case 'ThrowStatement':
      throw new Thrown(machine.evaluate(node.argument, frame));
    case 'TryStatement':
      return executeTry(machine, node, frame);
    case 'SwitchStatement':
      return executeSwitch(machine, node, frame);
    case 'ForStatement':
      return executeFor(machine, node, frame);
    case 'ForInStatement':
    case 'ForOfStatement':
      return executeForEach(machine, node, frame);
    case 'BreakStatement':
    case 'ContinueStatement':
      if (node.label) throw new Unreadable('a label');
      return { type: node.type === 'BreakStatement' ? 'break' : 'continue' };
    case 'EmptyStatement':
    case 'DebuggerStatement':
    case 'FunctionDeclaration':
    case 'TSTypeAliasDeclaration':
    case 'TSInterfaceDeclaration':
      return NORMAL;
    default:
      throw unknownConstruct(node);
  }
}
