// A project's `assert` may as well be `assert(actual, expected)`, or count failures without throwing.
// The function that is about to be called says which, wherever it was defined and however it got here.
import type * as t from '@babel/types';
import { SourceError } from '../../../model/errors';
import { forEachChild } from '../syntax/children';
import { isFunction, isNamed } from '../syntax/nodes';
import { SourceFile } from '../syntax/source-file';

/**
 * `throws`: a falsy condition always ends in a `throw`.
 * `guards`: a truthy condition does nothing, and no result is returned.
 */
export type AssertShape = 'throws' | 'guards';

function has(node: t.Node, test: (part: t.Node) => boolean): boolean {
  let isFound = test(node);
  forEachChild(node, (child) => {
    isFound ||= has(child, test);
  });
  return isFound;
}

function parseFunction(text: string): SourceFile | undefined {
  for (const wrapped of [`(${text})`, `({${text}})`]) {
    try {
      return new SourceFile('assert.js', wrapped);
    } catch (error) {
      if (!(error instanceof SourceError)) throw error;
    }
  }
  return undefined;
}

/** Without the counters that istanbul adds. */
function statementsOf(file: SourceFile, node: t.Node | null | undefined): t.Node[] {
  if (!node) return [];
  return (node.type === 'BlockStatement' ? node.body : [node]).filter(
    (statement) => !/^(?:cov_\w+\(\)\.[\w[\]]+\+\+)?;$/.test(file.slice(statement)),
  );
}

/** Whether `test` holds for every falsy value of the parameter and not for `true`, or the reverse. */
function senseOf(test: t.Node, name: string): 'falsy' | 'truthy' | undefined {
  if (isNamed(test, name)) return 'truthy';
  if (test.type === 'UnaryExpression' && test.operator === '!') {
    const inner = senseOf(test.argument, name);
    return inner && (inner === 'truthy' ? 'falsy' : 'truthy');
  }
  if (test.type !== 'BinaryExpression' || !isNamed(test.left, name)) return undefined;
  if (test.right.type !== 'BooleanLiteral' || !test.right.value) return undefined;
  if (/^===?$/.test(test.operator)) return 'truthy';
  return /^!==?$/.test(test.operator) ? 'falsy' : undefined;
}

const isReturn = (node: t.Node): node is t.ReturnStatement => node.type === 'ReturnStatement';
const givesResult = (node: t.Node): boolean => isReturn(node) && Boolean(node.argument);

function shapeOfBody(file: SourceFile, body: t.Node, name: string): AssertShape | undefined {
  const statements = statementsOf(file, body);
  const index = statements.findIndex((statement) => has(statement, (node) => isNamed(node, name)));
  const choice = statements[index];
  const sense = choice?.type === 'IfStatement' && senseOf(choice.test, name);
  if (!sense) return undefined;
  const branches = [choice.consequent, choice.alternate];
  if (sense === 'truthy') branches.reverse();
  const [failing, passing] = branches.map((branch) => [
    ...statements.slice(0, index),
    ...statementsOf(file, branch),
    ...statements.slice(index + 1),
  ]) as [t.Node[], t.Node[]];
  const end = failing.find(
    (statement) => statement.type === 'ThrowStatement' || has(statement, isReturn),
  );
  if (end?.type === 'ThrowStatement') return 'throws';
  return (!passing[0] || isReturn(passing[0])) && !has(body, givesResult) ? 'guards' : undefined;
}

/** Nothing for a function that could tell a call of ours from the test's own. */
export function shapeOfAssert(text: string): AssertShape | undefined {
  const file = parseFunction(text);
  const [statement] = file?.program.body ?? [];
  if (!file || statement?.type !== 'ExpressionStatement') return undefined;
  const { expression } = statement;
  const assert = expression.type === 'ObjectExpression' ? expression.properties[0]! : expression;
  if (!isFunction(assert) || assert.async || assert.generator) return undefined;
  if (has(assert, (node) => node.type === 'ThisExpression' || isNamed(node, 'caller')))
    return undefined;
  const [condition] = assert.params;
  return condition?.type === 'Identifier'
    ? shapeOfBody(file, assert.body, condition.name)
    : undefined;
}
