// Helpers that no table or option names.
import type * as t from '@babel/types';
import type { DialectName } from '../../../model/options';
import { Refusal } from '../../../model/reasons';
import { DIALECTS, hasName } from '../dialects';
import { nodeMeaning } from '../dialects/node';
import { nose } from '../dialects/nose';
import { alternativesOf, locationOf, type Value } from '../meaning/values';
import type { Definition } from '../reader';
import { bindingOf, lookup } from '../syntax/bindings';
import { someNode } from '../syntax/children';
import {
  ancestor,
  dottedName,
  isCall,
  isMember,
  keyName,
  parentOf,
  rootOf,
  unwrap,
} from '../syntax/nodes';
import type { SourceFile } from '../syntax/source-file';
import { untied, type Answer, type Answers, type Traced } from './answers';
import { globalsOf } from './globals';
import { likelyHandedIn } from './handed-in';
import { involvesLoad } from './indirect-loads';
import { libraryMember, type LibraryMember } from './libraries';
import { Likeness, isPlainName, isRawName, likenessOf, withAllLetters } from './names';
import { isHelperDefinition, isWorthReading } from './sorting';
import { isOnContext, isPutOnContext } from './test-context';
import { Tracer, type TraceScope } from './tracer';
import type { Workspace } from './workspace';
import { invocationOf } from './wrappers';

export interface Unlisted {
  name: string;
  likeness: Likeness;
  answer: Answer;
}

interface Context {
  file: SourceFile;
  workspace: Workspace;
  answers: Answers;
  dialect: DialectName;
}

/** The name that says most, and of those the one closest to the definition. */
function bestName(names: string[]): string | undefined {
  const real = names.filter((name) => name !== 'default' && name !== 'exports');
  const most = Math.max(...real.map(likenessOf));
  return real.findLast((name) => likenessOf(name) === most);
}

const stemOf = (path: string): string =>
  path.replace(/^.*[\\/]/, '').replace(/^test[._-]|[._-](test|spec)(?=\.)|\.\w+$/g, '');

/** `assert.test.js` is about what `assert.js` defines, and does not merely use it. */
const isAbout = (test: SourceFile, home: SourceFile): boolean =>
  test.path !== home.path &&
  /assert|check|helper|util|equal|testing|harness|expect/i.test(stemOf(home.path)) &&
  stemOf(test.path) === stemOf(home.path) &&
  /test|spec/.test(test.path.replace(/^.*[\\/]/, ''));

/** A test may take its `assertEquals` from the product's own module of assertions. */
const borrows = (test: SourceFile, home: SourceFile, name: string, { roles }: Workspace): boolean =>
  likenessOf(name) === Likeness.assertion &&
  isPlainName(name) &&
  stemOf(test.path) !== stemOf(home.path) &&
  !/assert/i.test(stemOf(test.path)) &&
  roles.of(test.path, test.text) === 'test' &&
  roles.lendsAssertions(home.path, test.path) &&
  !test.names.get(name)?.some((use) => {
    const call = invocationOf(isMember(parentOf(use)) ? parentOf(use)! : use)?.call;
    return call !== undefined && isInTrap(call);
  });

/** In a `try`, or in a callback whose error is awaited. */
const isInTrap = (call: t.Node): boolean =>
  ancestor(
    call,
    (up) =>
      (up.type === 'TryStatement' && !!up.handler && call.end! <= up.block.end!) ||
      (up !== call && isCall(up) && /throws|rejects|^expect$/i.test(dottedName(up.callee) ?? '')),
  ) !== undefined;

/** `const assertEquals = assert.equal`. A method under its own name, or a sister's, is the library's style. */
function aliasName(member: LibraryMember, names: string[]): string | undefined {
  if (!member.meaning || member.meaning instanceof Refusal || member.name === 'fail')
    return undefined;
  const name = bestName(names.filter((one) => one !== member.name && one !== 'strict'));
  if (!name || isRawName(name) || nodeMeaning(name)) return undefined;
  // The function itself and the deep methods are what a conversion writes, under any short name.
  const isPlainest = /^(|default|strict|assert)$|deep|throws|rejects/i.test(member.name);
  return isPlainest && likenessOf(name) < Likeness.assertion ? undefined : name;
}

const DOTTED_NAME = withAllLetters(/^[\w$.]+$/);
const FOR_TESTS = /test|spec|assert|helper|util|harness|check/i;
const COMPARES_OR_SHOWS = /eq|same|^is|compar|match|inspect|format|string|print|diff|repr/i;

/** The code under test is not opened. */
export const forTests = ({ roles }: Workspace): TraceScope => ({
  opens: (path) => roles.servesTests(path),
});

/** A function that runs the code under test is a piece of the test, however plainly it then compares. */
function callsSubject({ file, node }: Definition, { workspace, answers }: Context): boolean {
  return someNode(node.body, (inner) => {
    if (!isCall(inner) && inner.type !== 'NewExpression') return false;
    const name = dottedName(inner.callee) ?? '';
    const binding = bindingOf(rootOf(inner.callee));
    if (binding?.scope !== file.program || COMPARES_OR_SHOWS.test(name.replace(/.*\./, '')))
      return false;
    const isLoaded = binding.kind === 'import' || involvesLoad(binding.constantValue ?? binding.id);
    return (
      isLoaded &&
      parentOf(inner)?.type !== 'ThrowStatement' &&
      answers.trace(file, inner.callee, forTests(workspace)).local.kind === 'unrelated'
    );
  });
}

/** One that hides another use of its name in the file is there to be something else. */
function isLoneParameter(file: SourceFile, node: t.Node): boolean {
  const binding = bindingOf(node);
  if (binding?.kind !== 'parameter') return false;
  return !lookup(binding.name, file.program) && !file.globalUses(binding.name).length;
}

/** Whether a name that leads to no definition is still worth a report. */
function isMissed(node: t.Node, value: Value, name: string, likeness: Likeness): boolean {
  const isAssertion = likeness === Likeness.assertion;
  switch (value.kind) {
    case 'global':
      return isAssertion || (likeness === Likeness.comparison && value.path.length === 1);
    case 'external':
      return (
        isAssertion ||
        (likeness === Likeness.comparison && value.isOwn === true && FOR_TESTS.test(value.module))
      );
    case 'unrelated':
      return isAssertion && isMember(node);
    default:
      return isAssertion;
  }
}

export function unlistedHelper(
  node: t.Node,
  { value, names }: Traced,
  context: Context,
): Unlisted | undefined {
  const { file, workspace, answers, dialect } = context;
  const member = libraryMember(value, dialect);
  const name = member
    ? aliasName(member, names)
    : bestName(names.length || !isMember(node) ? names : [keyName(node) ?? '']);
  if (!name) return undefined;
  const likeness = likenessOf(name);
  if (member) return { name, likeness, answer: answers.forValue(file, value, names)! };
  const functions = alternativesOf(value).filter((one) => one.kind === 'function');
  if (!functions.length) {
    const isStranger =
      value.kind === 'unrelated' && [nose, DIALECTS[dialect]].some((table) => hasName(table, name));
    const home = locationOf(value)?.file;
    if (home && home !== file.path && !workspace.roles.servesTests(home)) return undefined;
    // Jasmine has a global `fail` too, so it is missed only where the tests have one of their own.
    const namesake =
      name === 'fail' &&
      value.kind === 'global' &&
      value.path.length === 1 &&
      globalsOf(workspace, file).namesakeOf(name);
    if (
      namesake &&
      workspace.roles.servesTests(namesake.file) &&
      !/\b(?:it|describe)\(/.test(file.text)
    )
      return { name, likeness: Likeness.check, answer: answers.undefinedName(file, name, false) };
    const inHook =
      likeness > Likeness.none && isOnContext(node)
        ? globalsOf(workspace, file).namesakeOf(name, isPutOnContext)
        : undefined;
    const isHook =
      inHook &&
      (likeness >= Likeness.comparison || (inHook.file !== file.path && isPlainName(name)));
    const isParameter = likeness === Likeness.assertion && isLoneParameter(file, node);
    if (isStranger && !isHook && !isParameter) return undefined;
    const handedIn = isHook
      ? inHook
      : value.kind === 'unrelated' && likeness >= Likeness.comparison
        ? likelyHandedIn(new Tracer(workspace, forTests(workspace)), file, node, name, () => {
            const place = globalsOf(workspace, file).namesakeOf(name);
            return place && workspace.roles.servesTests(place.file) ? place : undefined;
          })
        : undefined;
    if (!handedIn && !isParameter && !isMissed(node, value, name, likeness)) return undefined;
    const answer = answers.forValue(file, value, names);
    if (answer) return { name, likeness, answer };
    const written = isMember(node) && file.slice(node).replace(/\s+/g, '');
    const isStatable = written && DOTTED_NAME.test(written);
    const unread = handedIn ? untied(handedIn) : answers.undefinedName(file, name, false);
    return { name, likeness, answer: { ...unread, statedAs: isStatable ? written : name } };
  }
  // `assert.sameValue` says as much as `assertSameValue`.
  const owner = isMember(node) ? (dottedName(unwrap(node.object)) ?? '') : '';
  const fullLikeness = /assert(s|ions)?$/i.test(owner)
    ? Math.max(likeness, likenessOf(`assert_${name}`))
    : likeness;
  // Some object's method may share a name with nose by chance.
  const trusted = hasName(nose, name) ? Likeness.comparison : fullLikeness;
  const qualifies = (definition: (typeof functions)[number]): boolean => {
    const home = definition.file;
    const isForTests = (): boolean =>
      workspace.roles.servesTests(home.path) || borrows(file, home, name, workspace);
    if (home !== file && (!isForTests() || isAbout(file, home))) return false;
    if (!isWorthReading(definition, name, trusted)) return false;
    if (trusted < Likeness.comparison && callsSubject(definition, context)) return false;
    const { reading } = answers.forValue(file, definition, [name])!;
    return isHelperDefinition(definition, reading!, name, trusted);
  };
  const isHelper = trusted > Likeness.none ? functions.some(qualifies) : functions.every(qualifies);
  return isHelper
    ? { name, likeness: fullLikeness, answer: answers.forValue(file, value, [name])! }
    : undefined;
}
