// The way into finding: from a file's text to its uses of helpers.
import { SourceError } from '../../../model/errors';
import type { Options } from '../../../model/options';
import { Refusal } from '../../../model/reasons';
import { Helpers } from '../resolve/helpers';
import type { Host } from '../resolve/host';
import { vocabularyOf } from '../resolve/vocabulary';
import { workspaceOf, type Workspace } from '../resolve/workspace';
import { occursOutsideComments } from '../syntax/outside-comments';
import type { SourceFile } from '../syntax/source-file';
import { callsInHandlers } from './event-handlers';
import { callsAssertion, mayCallUnlisted } from './gate';
import { ignoredLines, parseUnlessIgnored } from './ignore-comments';
import { bySourceOrder, findMentions, refusalOfValue, type Mention } from './mentions';
import { refusalsOfAssumed } from './message-first';
import { Obstacles } from './obstacles';
import { reachOf } from './reach';
import { helperCalled, unlistedNames, withinReach } from './unlisted-calls';

export interface Use extends Mention {
  /** Why it stays. Without one, it is a call and its helper has a meaning. */
  refusal?: Refusal;
}

export interface Discovery {
  file: SourceFile;
  workspace: Workspace;
  helpers: Helpers;
  /** In source order, and at least one. */
  uses: Use[];
}

const SHIPPED = new Refusal('shipped-code');
const IN_ATTRIBUTE = new Refusal('runs-elsewhere', {
  detail: 'it is in an attribute',
  nextStep: 'move the handler into a script',
});

/** A name may be written with escapes, as in `assert_\u0065qual`. */
const unescaped = (text: string): string =>
  text.replace(/\\(?:x|u00|u\{0*)([3-7][\da-f])\}?/gi, (_, code: string) =>
    String.fromCharCode(parseInt(code, 16)),
  );

function parseIfWorthIt(
  source: string,
  path: string,
  isSure: () => boolean,
): SourceFile | undefined {
  try {
    return parseUnlessIgnored(path, source);
  } catch (error) {
    // Tests keep broken files as input. One matters only if it surely holds an assertion.
    if (error instanceof SourceError && !isSure()) return undefined;
    throw error;
  }
}

function usesInHandlers(file: SourceFile, helpers: Helpers): Use[] {
  return callsInHandlers(file).flatMap((call) => {
    const helper = helperCalled(call, helpers);
    return helper ? { node: call.callee, call, helper, refusal: IN_ATTRIBUTE } : [];
  });
}

/** Nothing for a file that uses no helper. Throws a SourceError for text that cannot be parsed. */
export function discover(
  source: string,
  path: string,
  options: Options,
  host?: Host,
): Discovery | undefined {
  const vocabulary = vocabularyOf(options);
  const workspace = workspaceOf(host);
  workspace.trim();
  const text = unescaped(source);
  const namesListed =
    text === source
      ? occursOutsideComments(vocabulary.mention, text, path)
      : vocabulary.mention.test(text);
  const {
    roles,
    host: { project },
  } = workspace;
  if (roles.isFramework(path) && !project?.isNamed(path)) return undefined;
  const mayBeTest = (): boolean =>
    reachOf(roles.apparent(path, text), path, text, workspace).least !== undefined;
  if (!namesListed && !(mayBeTest() && mayCallUnlisted(text, path, workspace))) return undefined;
  const reach = reachOf(roles.of(path, text), path, text, workspace);
  const seeksUnlisted = reach.least !== undefined;
  if (!namesListed && !seeksUnlisted) return undefined;
  const file = parseIfWorthIt(source, path, () => namesListed || callsAssertion(text));
  if (!file) return undefined;
  const helpers = new Helpers(workspace, file, vocabulary);
  const ignored = ignoredLines(file);
  const unlisted = seeksUnlisted ? unlistedNames(file, helpers) : [];
  const found = findMentions(file, new Set([...helpers.listedNames(), ...unlisted]), helpers);
  const mentions: Use[] = withinReach([...found, ...usesInHandlers(file, helpers)], reach)
    .filter(({ call, node }) => !ignored.has((call ?? node).loc!.start.line))
    .sort(bySourceOrder);
  if (!mentions.length) return undefined;
  const obstacles = new Obstacles(file, helpers);
  const doubts = refusalsOfAssumed(mentions);
  const refusalOf = (mention: Use): Refusal | undefined => {
    const { call, helper } = mention;
    const { meaning } = helper;
    if (reach.ships) return SHIPPED;
    if (meaning instanceof Refusal) return meaning;
    if (!call) return refusalOfValue(mention);
    return mention.refusal ?? doubts.get(helper.name) ?? obstacles.find(call, helper, meaning);
  };
  const uses = mentions.map((mention): Use => ({ ...mention, refusal: refusalOf(mention) }));
  return { file, workspace, helpers, uses };
}
