// Ways for a check to fail that a runner would not notice. A suite that has one stays as it is.
import type * as t from '@babel/types';
import type { Finding } from '../../../model/findings';
import type { Runner } from '../../../model/options';
import { moduleOfStatement } from '../imports/loads';
import { bindingOf, lookup } from '../syntax/bindings';
import { someNode } from '../syntax/children';
import {
  ancestor,
  contains,
  dottedName,
  isCall,
  isFunction,
  isMember,
  keyName,
  parentOf,
  rootOf,
  unwrap,
} from '../syntax/nodes';
import type { SourceFile } from '../syntax/source-file';
import { exitAt } from './hand-run';
import { Obstacle } from './obstacle';
import { isCheck, isExit, isOutput, ownNodes } from './statements';
import { nodesOf } from './steps';
import type { Suite } from './suite';
import { headOf } from './sweeps';

const OF_OTHER_ENGINE = /^(?:std$|qjs:|gi:|resource:|jsr:|npm:|https?:)|\.so$/;
const SAYS_FAILED = /\bfail(?:ed|ure)?\b|not ok|[✗✘✖❌]/i;
/** They call their callback before they return. */
const CALLS_AT_ONCE =
  /^(?:forEach|map|flatMap|filter|find\w*|some|every|reduce\w*|sort|replace\w*|from|each|times)$|throw|raises/i;

const stops = (node: t.Node): boolean =>
  node.type === 'ThrowStatement' || isCheck(node) || (isCall(node) && isExit(node.callee));

const isSoft = (call: Finding): boolean =>
  call.status === 'left'
    ? call.reason === 'never-throws'
    : call.origin.kind === 'definition' && !!call.origin.hardened;

const softAt = (node: t.Node, name: string, nextStep: string): Obstacle =>
  new Obstacle(node, name, 'it fails without throwing, so a runner would pass the test', nextStep);

function softCall(node: t.Node, softHelpers: Set<string>): Obstacle | undefined {
  const name = (isCall(node) && dottedName(node.callee)) || '';
  if (name === 'console.assert') return softAt(node, name, 'use assert from node:assert');
  const helper = lookup(name, node)?.declaration;
  return softHelpers.has(name) && !(helper && someNode(helper, stops))
    ? softAt(node, name, 'add --harden, or make it throw')
    : undefined;
}

/** `console.log('FAIL')`, `failures++`, or any output about a caught assertion. */
function notesFailure(node: t.Node, branch: t.Node, file: SourceFile): boolean {
  if (
    node.type === 'UpdateExpression' ||
    (node.type === 'AssignmentExpression' && node.operator === '+=')
  ) {
    const counter = node.type === 'UpdateExpression' ? node.argument : node.left;
    const binding = bindingOf(rootOf(counter));
    return (
      /fail|error/i.test(file.slice(counter)) &&
      binding?.scope.type === 'Program' &&
      !binding.references.some((use) => ancestor(use, isCheck))
    );
  }
  const catchesCheck =
    branch.type === 'CatchClause' &&
    ownNodes((parentOf(branch) as t.TryStatement).block).some(stops);
  return isCall(node) && isOutput(node) && (catchesCheck || SAYS_FAILED.test(file.slice(node)));
}

function softBranch(node: t.Node, file: SourceFile): Obstacle | undefined {
  if (!/^(?:Call|Update|Assignment)Expression$/.test(node.type)) return undefined;
  const branch = ancestor(
    node,
    (one) => isFunction(one) || /^(?:IfStatement|CatchClause)$/.test(one.type),
  );
  const around = ancestor(node, isFunction);
  if (!branch || !around || branch === around || !notesFailure(node, branch, file))
    return undefined;
  const stopsLater = ownNodes(around).some((one) => stops(one) && one.start! > branch.start!);
  return stopsLater
    ? undefined
    : softAt(node, 'statement', 'throw an error here, or add --harden if this is a helper');
}

/** `process.exit(1)` fails under any runner. Another exit ends the run early, and a status is overwritten. */
function ownExit(node: t.Node): Obstacle | undefined {
  if (!isExit(node)) return undefined;
  const parent = parentOf(node)!;
  const status = isCall(parent) ? parent.arguments[0] : undefined;
  return status?.type === 'NumericLiteral' && status.value ? undefined : exitAt(node);
}

/** vitest ends with its last test, where Node and mocha wait for what is pending. */
function lateCheck(node: t.Node, root: t.Node): Obstacle | undefined {
  if (!isCall(node) || !node.arguments.some((one) => isFunction(one) && someNode(one, isCheck)))
    return undefined;
  if (isFunction(unwrap(node.callee))) return undefined;
  const name = (isMember(node.callee) ? keyName(node.callee) : dottedName(node.callee)) ?? '';
  const isAwaited = ancestor(
    node,
    (one) =>
      /^(?:AwaitExpression|ReturnStatement)$/.test(one.type) ||
      (one.type === 'ArrowFunctionExpression' && one.body.type !== 'BlockStatement'),
  );
  if ((isAwaited && contains(root, isAwaited)) || CALLS_AT_ONCE.test(name)) return undefined;
  return new Obstacle(
    node,
    name || 'callback',
    'its callback may check something after the test has returned, and vitest would not wait for it',
    'await the callback in the test, or use --runner node',
  );
}

function otherEngine(file: SourceFile): Obstacle | undefined {
  const load = file.program.body.find((one) => OF_OTHER_ENGINE.test(moduleOfStatement(one) ?? ''));
  return (
    load &&
    new Obstacle(
      load,
      'import',
      `\`${moduleOfStatement(load)}\` is a module of another engine, which cannot load the runner`,
      'replace it with a module that Node has, or exclude this file',
    )
  );
}

/** A real module lists its exports by name, and vitest lists them as they are written, with a `default` in a script. */
function reorderedExports(file: SourceFile, { run }: Suite): Obstacle | undefined {
  const sweep = run.calls.find((one) => one.sweep)?.sweep;
  const listsExports =
    /\bimport\s*(?:\*|\()/.test(file.text) ||
    sweep?.levels.flatMap(headOf).some((node) => /\bexports\b/.test(file.slice(node)));
  return sweep && listsExports
    ? new Obstacle(
        sweep.call,
        file.slice(sweep.call.callee),
        "vitest would list a module's exports in another order, or add one",
        'use --runner node or --runner mocha',
      )
    : undefined;
}

/** The code that will run under the runner. */
function codeThatStays(file: SourceFile, { home, run, dead }: Suite): t.Node[] {
  const idle = new Set([home.wrapper, ...run.spent, ...dead.map(({ statement }) => statement)]);
  return [
    ...[...new Set([...file.program.body, ...home.node.body])].filter((one) => !idle.has(one)),
    ...run.calls.flatMap((one) => [
      ...one.before,
      ...(one.group?.tests.map((call) => call.arguments[1]!) ?? nodesOf(one)),
    ]),
    ...run.after,
    ...run.lifted,
  ];
}

/** @param calls What was found among the file's assertions. */
export function hazardIn(
  file: SourceFile,
  suite: Suite,
  runner: Runner,
  calls: readonly Finding[],
): Obstacle | undefined {
  const softHelpers = new Set(calls.filter(isSoft).map(({ name }) => name));
  for (const root of codeThatStays(file, suite))
    for (const node of ownNodes(root, () => true)) {
      const found =
        softCall(node, softHelpers) ??
        softBranch(node, file) ??
        ownExit(node) ??
        (runner === 'vitest' ? lateCheck(node, root) : undefined);
      if (found) return found;
    }
  return otherEngine(file) ?? (runner === 'vitest' ? reorderedExports(file, suite) : undefined);
}
