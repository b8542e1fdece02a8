// What the user states with --assume or under "assume" in the config.
import { parseExpression } from '@babel/parser';
import type * as t from '@babel/types';
import { UsageError, messageOf } from '../../../model/errors';
import { DIALECT_NAMES, type DialectName, type Options } from '../../../model/options';
import { Refusal } from '../../../model/reasons';
import { Unreadable, substitute, identifier } from '../meaning/condition';
import type { Meaning } from '../meaning/meaning';
import { varied } from '../meaning/table';
import { dottedName } from '../syntax/nodes';
import { provided } from '../syntax/shape';
import {
  conditionMeaning,
  delegatedMeaning,
  mentions,
  type Parameter,
  type Signature,
} from './derived';
import { meaningIn } from './index';
import { nodeMeaning } from './node';

const NAME = /^[\p{ID_Start}_$][\p{ID_Continue}$]*(\.[\p{ID_Start}_$][\p{ID_Continue}$]*)*$/u;
const BUILT_IN = new Map([['isDeepStrictEqual', identifier(provided('isDeepStrictEqual'))]]);

/** `assert_equal`, `wpt.assert_equals` or `assert.strictEqual`. */
function tableMeaning(name: string, preferred: DialectName | undefined): Meaning | undefined {
  const [prefix, method] = name.split('.');
  if (method !== undefined) {
    if (prefix === 'assert' || prefix === 'node') return nodeMeaning(method);
    return DIALECT_NAMES.includes(prefix as DialectName)
      ? meaningIn(prefix as DialectName, method)
      : undefined;
  }
  if (name === 'assert') return nodeMeaning('ok');
  const order: DialectName[] = [preferred ?? 'nose', 'nose', 'wpt', 'deno', 'unittest'];
  return order.map((dialect) => meaningIn(dialect, name)).find(Boolean);
}

function parameterOf(node: t.Node): Parameter {
  if (node.type === 'Identifier') return { name: node.name };
  if (node.type !== 'AssignmentPattern' || node.left.type !== 'Identifier')
    throw new Unreadable('a pattern or rest parameter');
  return { name: node.left.name, fallback: substitute(node.right, BUILT_IN) };
}

function templateMeaning(
  name: string,
  template: string,
  named: (name: string) => Meaning | undefined,
): Meaning {
  const arrow = parseExpression(template, { attachComment: false });
  if (
    arrow.type !== 'ArrowFunctionExpression' ||
    arrow.async ||
    arrow.body.type === 'BlockStatement'
  ) {
    throw new Error('write a name, or a template such as "(a, b, msg) => a === b"');
  }
  const params = arrow.params.map(parameterOf);
  const body = substitute(arrow.body, BUILT_IN);
  const delegate =
    body.type === 'CallExpression' ? named(dottedName(body.callee) ?? '') : undefined;
  const args =
    delegate &&
    (body as t.CallExpression).arguments.map((argument, index) =>
      index === delegate.messageAt ? undefined : (argument as t.Expression),
    );
  const checked = args?.filter((argument) => argument !== undefined) ?? [body];
  const unused = params.filter(
    (param) => !checked.some((expression) => mentions(expression, param.name)),
  );
  if (unused.length > 1) {
    throw new Error(
      `only the message may be unused, but ${unused.map((param) => param.name).join(' and ')} are`,
    );
  }
  const signature: Signature = { name, params, messageAt: unused[0] && params.indexOf(unused[0]) };
  return delegate
    ? delegatedMeaning(signature, delegate, args!)
    : conditionMeaning(signature, body);
}

function byArgumentCount(meanings: Meaning[]): Meaning {
  const counts = meanings.map(({ params }) => params.length);
  if (new Set(counts).size < counts.length)
    throw new Error('two templates take the same number of arguments');
  return {
    params: [],
    forms: meanings.flatMap(({ forms }) => forms),
    read(args, context) {
      const exact = meanings[counts.indexOf(args.length)];
      const readings = (exact ? [exact] : meanings).map((meaning) => meaning.read(args, context));
      const detail = `takes ${counts.join(' or ')}, got ${args.length}`;
      return (
        readings.find((reading) => exact || !(reading instanceof Refusal)) ??
        new Refusal('argument-count', { detail })
      );
    },
  };
}

/** Resolves every assumption now, so that a wrong one stops the run before a file is touched. */
export function compileAssumptions({ assume = {}, dialect }: Options): Map<string, Meaning> {
  const stated = new Map(Object.entries(assume));
  const meanings = new Map<string, Meaning>();

  function resolve(name: string, chain: string[]): Meaning | undefined {
    // `assert_equal=assert_equal` says that this helper has the table's meaning, whatever its definition.
    const isTableName = !stated.has(name) || chain.at(-1) === name;
    const known = isTableName ? tableMeaning(name, dialect) : meanings.get(name);
    if (known || !stated.has(name)) return known;
    if (chain.includes(name))
      throw new UsageError(`assume has a cycle: ${[...chain, name].join(' -> ')}`);
    const named = (other: string): Meaning | undefined => resolve(other, [...chain, name]);
    try {
      if (!NAME.test(name)) throw new Error('this is not a name');
      const options = [stated.get(name)!].flat().map((text) => {
        if (!NAME.test(text.trim())) return templateMeaning(name, text, named);
        const meaning = named(text.trim());
        if (!meaning) throw new Error(`"${text}" is not a known assertion`);
        return varied(meaning, { narrows: undefined });
      });
      meanings.set(name, options.length === 1 ? options[0]! : byArgumentCount(options));
    } catch (error) {
      if (error instanceof UsageError) throw error;
      const problem =
        error instanceof Unreadable ? `a template cannot hold ${error.message}` : messageOf(error);
      throw new UsageError(`assume "${name}": ${problem}`);
    }
    return meanings.get(name);
  }

  for (const name of stated.keys()) resolve(name, []);
  return meanings;
}
