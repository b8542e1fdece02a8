// The way into finding: from a file's text to its uses of helpers.
import type { Options } from '../../../model/options';
import { Refusal } from '../../../model/reasons';
import { Helpers } from '../resolve/helpers';
import type { Host } from '../resolve/host';
import { vocabularyOf } from '../resolve/vocabulary';
import { workspaceOf, type Workspace } from '../resolve/workspace';
import type { SourceFile } from '../syntax/source-file';
import { ignoredLines, parseUnlessIgnored } from './ignore-comments';
import { findMentions, refusalOfValue, type Mention } from './mentions';
import { Obstacles } from './obstacles';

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

/** Nothing for a file that uses no helper. Throws a SourceError for text that cannot be parsed. */
export function discover(
  source: string,
  path: string,
  options: Options,
  host?: Host,
): Discovery | undefined {
  const vocabulary = vocabularyOf(options);
  if (!vocabulary.mention.test(source)) return undefined;
  const file = parseUnlessIgnored(path, source);
  if (!file) return undefined;
  const workspace = workspaceOf(host);
  const helpers = new Helpers(workspace, file, options, vocabulary);
  const ignored = ignoredLines(file);
  const mentions = findMentions(file, helpers.namesToFind(), helpers).filter(
    ({ call, node }) => !ignored.has((call ?? node).loc!.start.line),
  );
  if (!mentions.length) return undefined;
  const obstacles = new Obstacles(file, helpers);
  const uses = mentions.map((mention): Use => {
    const { call, helper } = mention;
    const { meaning } = helper;
    if (meaning instanceof Refusal) return { ...mention, refusal: meaning };
    const refusal = call ? obstacles.find(call, helper, meaning) : refusalOfValue(mention);
    return { ...mention, refusal };
  });
  return { file, workspace, helpers, uses };
}
