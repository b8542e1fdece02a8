// Loops over tests that are only known when the file runs: a module's exports, a class's methods, a folder.
// The loop stays, and declares each test where it used to call it.
import type * as t from '@babel/types';
import { bindingOf } from '../syntax/bindings';
import { someNode } from '../syntax/children';
import {
  ancestor,
  contains,
  isFunction,
  isMember,
  keyName,
  parentOf,
  rootOf,
  unwrap,
} from '../syntax/nodes';
import type { SourceFile } from '../syntax/source-file';
import { isPlain, variablesIn, type Bookkeeping } from './bookkeeping';
import { declaredIn } from './hoisting';
import { loopOf } from './lists';
import { awaits, isCheck, ownNodes } from './statements';

/** A loop or an `if` on the way to the call. */
export interface Level {
  statement: t.Statement;
  body: t.Node;
  /** Guards and variables at the start of its body. */
  kept: t.Statement[];
  /** The variable that names the tests of one turn. */
  title?: string;
}

export interface Sweep {
  /** From the outermost. */
  levels: Level[];
  call: t.CallExpression;
  /** As code. */
  title: string;
  /** The statements of one test, with the call among them. Empty where the call is all of it. */
  turn: t.Statement[];
}

const HOLDS_TESTS = /test|spec(?!i)|\bexports\b/i;
const HOLDS_FIXTURES = /set_?up|tear_?down|init|clean|before|after|hook|callback|listener/i;
const RUNS_ITEM = /^(?:fn|func|run|test|testFn|body|script)$/;
const NAMES_ITEM = /^(?:name|title|label|desc|description)$/;

function levelOf(node: t.Node): Level | undefined {
  const statement = node as t.Statement;
  const body = /^For/.test(node.type)
    ? (node as t.ForStatement).body
    : node.type === 'ExpressionStatement' && loopOf(node.expression)?.body;
  return body ? { statement, body, kept: [] } : undefined;
}

/** What a level works out before its body. */
export const headOf = ({ statement, body }: Level): t.Node[] =>
  ownNodes(statement, () => true).filter(
    (node) => node.end! <= body.start! && parentOf(node)!.end! > body.start!,
  );

function callsItem({ callee, arguments: given }: t.CallExpression, loop: t.Node): boolean {
  const item = unwrap(callee);
  const isOfLoop = (node: t.Node): boolean => {
    const binding = bindingOf(node);
    const value = (binding?.declaration as t.VariableDeclarator | undefined)?.init;
    const isWritten = binding?.kind === 'function' || (!!value && isFunction(value));
    return !!binding && contains(loop, binding.id) && !isWritten;
  };
  if (!isMember(item)) return isOfLoop(item);
  const key = keyName(item);
  if (key === undefined) return variablesIn(item.property).some(isOfLoop);
  // `pattern.test(text)` is no test.
  return (
    RUNS_ITEM.test(key) && !(key === 'test' && given.length) && variablesIn(item).some(isOfLoop)
  );
}

/** The call by which a loop runs one test after another. */
export function sweptCallIn(root: t.Node, file: SourceFile): t.CallExpression | undefined {
  for (const node of ownNodes(root, () => true)) {
    const level = levelOf(node);
    if (!level || someNode(level.body, isCheck)) continue;
    const call = ownNodes(level.body, () => true).find(
      (one): one is t.CallExpression => one.type === 'CallExpression' && callsItem(one, node),
    );
    if (!call) continue;
    const head = headOf(level);
    const words = [...head, call.callee].map((one) => file.slice(one)).join(' ');
    const isOverModule = head
      .flatMap(variablesIn)
      .some((one) => bindingOf(one)?.declaration.type === 'ImportNamespaceSpecifier');
    if ((HOLDS_TESTS.test(words) || isOverModule) && !HOLDS_FIXTURES.test(words)) return call;
  }
  return undefined;
}

/** The key of `Object.keys`, `Object.entries` or `for … in`. */
function keyOf(level: Level, file: SourceFile): string | undefined {
  const { statement, body } = level;
  const { left } = statement as t.ForOfStatement;
  const target = left
    ? (left as t.VariableDeclaration).declarations?.[0]?.id
    : (parentOf(body) as t.Function).params?.[0];
  const head = file.text.slice(statement.start!, body.start!);
  const hasKeys =
    statement.type === 'ForInStatement' || /\bObject\.keys\(|\breaddirSync\(/.test(head);
  let key: t.Node | null | undefined = hasKeys ? target : undefined;
  if (target?.type === 'ArrayPattern' && /\bObject\.entries\(/.test(head)) [key] = target.elements;
  else if (target && !hasKeys)
    key = ownNodes(target).find((node) => NAMES_ITEM.test(bindingOf(node)?.name ?? ''));
  return key?.type === 'Identifier' ? key.name : undefined;
}

function titleOfCall(call: t.CallExpression, loop: Level, file: SourceFile): string {
  const callee = unwrap(call.callee);
  const key = keyOf(loop, file);
  if (key) return key;
  if (isMember(callee) && keyName(callee) === undefined) {
    const isCounter =
      (bindingOf(callee.property)?.declaration as t.VariableDeclarator | undefined)?.init?.type ===
      'NumericLiteral';
    if (!isCounter) return file.slice(callee.property);
  } else if (isMember(callee)) {
    const named = ownNodes(loop.body).find(
      (node) =>
        isMember(node) &&
        NAMES_ITEM.test(keyName(node) ?? '') &&
        file.slice(node.object) === file.slice(callee.object),
    );
    if (named) return file.slice(named);
  }
  return `${file.slice(callee)}.name`;
}

/** `if (typeof run !== 'function') continue;` */
function isGuard(statement: t.Node): boolean {
  if (statement.type !== 'IfStatement' || statement.alternate) return false;
  const { consequent, test } = statement;
  const [jump, more] = consequent.type === 'BlockStatement' ? consequent.body : [consequent];
  const skips =
    jump?.type === 'ContinueStatement' || (jump?.type === 'ReturnStatement' && !jump.argument);
  return skips && !more && isPlain(test);
}

/** With `var`, every test would see the last turn's value. It can be `let` if nothing outside reads it. */
export const sharedVariables = ({ levels }: Sweep): t.VariableDeclaration[] =>
  levels
    .flatMap((level) => [...headOf(level), ...level.kept])
    .filter(
      (node): node is t.VariableDeclaration =>
        node.type === 'VariableDeclaration' && node.kind === 'var',
    );

export function sweepOf(
  statement: t.Statement,
  file: SourceFile,
  books: Bookkeeping,
): Sweep | undefined {
  const outermost = levelOf(statement);
  const call = outermost && sweptCallIn(statement, file);
  if (!call) return undefined;
  const holdsCall = (node: t.Node): boolean => contains(node, call);
  // What the loop hands to a test is no counter.
  const changesItem = (node: t.Node): boolean => {
    const target =
      (node.type === 'AssignmentExpression' && node.left) ||
      (node.type === 'UpdateExpression' && node.argument) ||
      (node.type === 'CallExpression' &&
        isMember(node.callee) &&
        keyName(node.callee) === 'push' &&
        node.callee);
    const binding = target ? bindingOf(rootOf(target)) : undefined;
    return !!binding && contains(statement, binding.id);
  };
  const isBooks = (node: t.Node): boolean =>
    node.type !== 'VariableDeclaration' &&
    !holdsCall(node) &&
    !someNode(node, changesItem) &&
    books.isAllOf(node);
  const partsOf = (body: t.Node): t.Statement[] =>
    (body.type === 'BlockStatement' ? body.body : [body as t.Statement]).filter(
      (one) => !isBooks(one),
    );
  const innerOf = (node: t.Node): Level | undefined =>
    node.type === 'IfStatement' && !node.alternate && isPlain(node.test)
      ? { statement: node, body: node.consequent, kept: [] }
      : levelOf(node);

  const levels = [outermost];
  let turn: t.Statement[];
  for (;;) {
    const level = levels.at(-1)!;
    const parts = partsOf(level.body);
    const inner = innerOf(parts.find(holdsCall)!);
    // Around further loops, a variable may load a module. Beside the call, it may be the test's fixture.
    const staysOutside = (part: t.Node): boolean =>
      isGuard(part) ||
      (part.type === 'VariableDeclaration' &&
        part.declarations.every(({ init }) => init && (inner ? !awaits(init) : isPlain(init))));
    const count = parts.findIndex((part) => holdsCall(part) || !staysOutside(part));
    level.kept = parts.slice(0, count);
    turn = parts.slice(count);
    if (!inner) break;
    if (turn.length > 1) return undefined;
    levels.push(inner);
  }

  const [guarded] = turn;
  if (turn.length === 1 && guarded!.type === 'TryStatement') {
    const { block, handler, finalizer } = guarded;
    const reports = !handler || books.reportsFailure(handler.body, file.text);
    if (reports && (!finalizer || isBooks(finalizer))) turn = partsOf(block);
  }
  const awaited = parentOf(call)!.type === 'AwaitExpression' ? parentOf(call)! : call;
  const isAlone = turn.length === 1 && [awaited, parentOf(awaited)].includes(turn[0]);
  if (!turn.includes(awaited as t.Statement) && parentOf(awaited)!.type !== 'ExpressionStatement')
    return undefined;
  if (turn.some((one) => someNode(one, (node) => node.type === 'CatchClause'))) return undefined;
  const loops = levels.filter((level) => level.statement.type !== 'IfStatement');
  for (const loop of loops.slice(0, -1)) loop.title = keyOf(loop, file);
  const sweep = {
    levels,
    call,
    title: titleOfCall(call, loops.at(-1)!, file),
    turn: isAlone ? [] : turn,
  };

  const staysInside = sharedVariables(sweep)
    .flatMap(declaredIn)
    .every(
      ({ redeclared, references, id }) =>
        !redeclared &&
        references.every((use) =>
          contains(
            ancestor(id, (one) => !!levelOf(one))!,
            use,
          ),
        ),
    );
  // A variable from outside that the loop moves along has reached its last value when the tests run.
  const movesOuter = levels
    .flatMap(headOf)
    .flatMap(variablesIn)
    .some((node) => {
      const binding = bindingOf(node);
      return binding && !contains(statement, binding.id) && binding.writes.includes(node);
    });
  const setsGlobal = levels.some((level) =>
    /Identifier/.test((level.statement as t.ForInStatement).left?.type ?? ''),
  );
  const waits = levels.some(
    (level) => (level.statement as t.ForOfStatement).await || headOf(level).some(awaits),
  );
  // The code of a generator goes on after each case, and would now do so before the case has run.
  const isLazy = levels
    .flatMap(headOf)
    .flatMap(variablesIn)
    .some((node) => (bindingOf(node)?.declaration as t.Function | undefined)?.generator);
  return staysInside && !movesOuter && !setsGlobal && !waits && !isLazy ? sweep : undefined;
}
