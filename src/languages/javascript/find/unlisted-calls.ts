// Calls of helpers that no table names: every function that is called for its effect is looked at.
import type * as t from '@babel/types';
import { Refusal } from '../../../model/reasons';
import type { Helper, Helpers } from '../resolve/helpers';
import { involvesLoad } from '../resolve/indirect-loads';
import {
  Likeness,
  isFailName,
  isProvidedCall,
  isSpeciality,
  likenessOf,
  mayCheck,
} from '../resolve/names';
import { isInNamedFunction } from '../resolve/wrappers';
import { bindingOf, isGlobal } from '../syntax/bindings';
import {
  ancestor,
  dottedName,
  isCall,
  isFunction,
  isMember,
  isNamed,
  keyName,
  parentOf,
  rootOf,
  unwrap,
  withWrappers,
  type Call,
} from '../syntax/nodes';
import { CALLS } from '../syntax/scopes';
import type { SourceFile } from '../syntax/source-file';
import type { Mention } from './mentions';
import type { Reach } from './reach';
import { usageOf, type Usage } from './usage';
import { isExpectedToFail } from './watchers';

const lastName = (node: t.Node): string | undefined =>
  isMember(node) ? keyName(node) : dottedName(node);

const isWrapped = (made: t.Node): boolean =>
  isCall(made) && (isFunction(made.callee) || dottedName(made.callee) === 'goog.require');

/** In an array, an object or the arguments of anything but an assertion, where a value may well be ignored. */
function isListed(call: Call): boolean {
  const holder = parentOf(withWrappers(call))!;
  if (!isCall(holder)) return /^(ArrayExpression|ObjectProperty)$/.test(holder.type);
  const root = rootOf(holder.callee);
  const taker = dottedName(isCall(root) ? root.callee : holder.callee) ?? '';
  return holder.callee !== withWrappers(call) && !/^(expect|assert)/.test(taker);
}

/** Its definition, or the library's, says that it is no predicate. */
const isSurelyCheck = ({ reading, meaning }: Helper): boolean =>
  reading
    ? reading.sort === 'comparison' && reading.soft !== 'returns'
    : !(meaning instanceof Refusal);

/** The helper that a call names, if it is worth asking. */
export function helperCalled(call: Call, helpers: Helpers): Helper | undefined {
  const callee = calleeOf(call);
  const name = lastName(callee);
  if (!name || isSpeciality(name)) return undefined;
  // A test of types takes one value, and `assertType(value, 'string')` two.
  if (/^(assert|expect)Type$/.test(name) && call.arguments.length < 2) return undefined;
  if (!call.arguments.length && !isFailName(name)) return undefined;
  const root = rootOf(callee);
  const likeness = likenessOf(name);
  const isAssertion = likeness === Likeness.assertion;
  const isForValue = !isAssertion && usageOf(call) === 'used';
  if (isForValue && !isListed(call)) return undefined;
  if (!isAssertion && isCall(root) && !involvesLoad(root)) return undefined;
  // An object that some call has made is one of the things under test, unless its method says otherwise.
  const made = root === callee ? undefined : bindingOf(root)?.constantValue;
  const isMade = made && /^(Call|New|Await)Expression$/.test(made.type) && !involvesLoad(made);
  if (isMade && likeness === Likeness.none && !isFailName(name) && !isWrapped(made))
    return undefined;
  const isTestOfValues =
    root === callee &&
    name === 'test' &&
    call.arguments.length > 1 &&
    !call.arguments.some(isFunction);
  if (isGlobal(root) && !isTestOfValues && isProvidedCall(root.name, root === callee ? '' : name))
    return undefined;
  const helper = helpers.at(callee, isAssertion);
  return !isForValue || (helper && isSurelyCheck(helper)) ? helper : undefined;
}

function calleeOf({ callee }: Call): t.Node {
  const node = unwrap(callee.type === 'SequenceExpression' ? callee.expressions.at(-1)! : callee);
  const isForwarded = isMember(node) && /^(call|apply)$/.test(keyName(node) ?? '');
  return isForwarded && likenessOf(lastName(node.object) ?? '') >= Likeness.comparison
    ? unwrap(node.object)
    : node;
}

/** The names that this file calls helpers by. */
export const unlistedNames = (file: SourceFile, helpers: Helpers): string[] =>
  ((file.names.get(CALLS) ?? []) as Call[])
    .filter((call) => helperCalled(call, helpers))
    .map((call) => lastName(calleeOf(call))!);

function nameOf(definition: t.Node): string | undefined {
  if ('id' in definition && definition.id) return dottedName(definition.id);
  if ('key' in definition) return keyName(definition as t.ObjectMethod);
  const holder = parentOf(definition)!;
  if (holder.type === 'VariableDeclarator') return dottedName(holder.id);
  if (holder.type === 'ObjectProperty') return keyName(holder);
  return holder.type === 'AssignmentExpression' ? lastName(holder.left) : undefined;
}

/** Rewriting the inside of a helper would change what its remaining callers see it throw. */
function isPartOfHelper({ node, helper: { likeness, reading } }: Mention): boolean {
  const isInHelper = ancestor(node, (up) => {
    const name = isFunction(up) && up.params.length ? nameOf(up) : undefined;
    return name !== undefined && !/^test/i.test(name) && likenessOf(name) >= Likeness.comparison;
  });
  if (!isInHelper || !reading) return false;
  return (
    likeness !== undefined || reading.failure().classes.some((own) => !isNamed(own.node, 'Error'))
  );
}

/** A function that builds an expected message may be named like an assertion. */
function isThereForResult({ reading, definition }: Helper): boolean {
  if (!reading || !definition) return false;
  if (reading.sort === 'unknown') return !mayCheck(definition.file.slice(definition.node.body));
  return reading.sort === 'domain' || reading.sort === 'no-check';
}

/** The names of those whose result this file uses, and never drops. */
function predicatesAmong(mentions: Mention[]): Set<string> {
  const named = (usage: Usage): string[] =>
    mentions.flatMap(({ helper, call }) => (call && usageOf(call) === usage ? helper.name : []));
  const dropped = new Set(named('discarded'));
  return new Set(named('used').filter((name) => !dropped.has(name)));
}

/** Drops the uses of unlisted helpers that, in this file, turn out to be something else. */
export function withinReach(mentions: Mention[], { least, leastInFunction }: Reach): Mention[] {
  // A function with a plain name that a test expects to throw is what the test is about.
  const subjects = new Set(
    mentions
      .filter(
        ({ helper, call }) => helper.likeness === Likeness.none && call && isExpectedToFail(call),
      )
      .map(({ helper }) => helper.name),
  );
  const predicates = predicatesAmong(mentions);
  return mentions.filter((mention) => {
    const { helper, node, call } = mention;
    const { likeness, name, reading, meaning } = helper;
    if (isPartOfHelper(mention)) return false;
    if (likeness === undefined) return true;
    if (least === undefined || likeness < least || subjects.has(name)) return false;
    if (likeness < leastInFunction! && isInNamedFunction(node)) return false;
    // With no definition to say otherwise, a call with type arguments is a test of types.
    if (!reading && meaning instanceof Refusal && (call?.typeParameters ?? call?.typeArguments))
      return false;
    if (likeness < Likeness.assertion && reading?.sort !== 'comparison' && predicates.has(name))
      return false;
    if (call && usageOf(call) === 'used' && isThereForResult(helper)) return false;
    // What returns its verdict, or has no definition, is an assertion only where it is used like one.
    const mayBePredicate = reading
      ? reading.soft === 'returns'
      : likeness < Likeness.assertion && meaning instanceof Refusal;
    return !mayBePredicate || (call !== undefined && usageOf(call) === 'discarded');
  });
}
