// Which calls a baseline of format 1 counted. Those found only since must not turn its check red.
import { cached } from '../../model/collections';
import { isStructural, type Finding } from '../../model/findings';
import type { Counted, FirstRelease } from '../../model/language';

const EXTENSION = /\.(?:[mc]?[jt]s|[jt]sx)$/i;
// The names as that release had them. They do not follow today's tables.
const NOSE_NAME =
  /^assert_(?:true|false|eq|ne|(?:not_)?(?:(?:almost_)?equals?|in|is_instance|regex|regexp_matches)|is(?:_not)?(?:_none)?|(?:list|tuple|dict|set|sequence|multi_line|count|items)_equal|(?:greater|less)(?:_equal)?|dict_contains_subset|raises(?:_regexp?)?|warns(?:_regex)?|(?:no_)?logs)$/;
const STD_NAME =
  /^assert(?:(?:Not)?(?:Equals|StrictEquals|InstanceOf|Match)|False|Exists|(?:Greater|Less)(?:OrEqual)?|AlmostEquals|(?:String|Array)Includes|ObjectMatch|IsError)$/;
const STD_MODULE =
  /^(?:jsr:)?@std\/assert|^https:\/\/deno\.land\/std(?:@[^/]+)?\/(?:testing\/)?assert/;
const NAMED_IMPORT =
  /\b(?:import|const)\s*\{([\w$,\s]*)\}\s*(?:from\s*|=\s*require\()['"]([^'"\n]+)/g;

/** What that release could not have overlooked in a file. */
class PlainUses {
  private readonly modules = new Map<string, string>();
  private readonly code: string;
  private readonly declared = new Map<string, boolean>();
  private readonly onlyCalled = new Map<string, boolean>();

  constructor(text: string) {
    this.code = text.replace(NAMED_IMPORT, (_, names: string, module: string) => {
      for (const name of names.split(',')) this.modules.set(name.trim(), module);
      return '';
    });
  }

  includes(finding: Finding, spelling: string): boolean {
    const { name } = finding;
    const origin = finding.status === 'converted' ? finding.origin : undefined;
    const isChosen = origin?.kind === 'stated' || (origin?.kind === 'dialect' && !origin.detected);
    if (isChosen && spelling.replace(/^(?:assert|self|this)\./, '') === `${name}(`) return true;
    if (spelling !== `${name}(`) return false;
    // It passed over some definitions that it did not understand: of these two, and of globals.
    const isByName = origin !== undefined && origin.kind !== 'definition';
    if (name === 'ok_' || name === 'eq_') return isByName;
    if (!isByName && !this.modules.has(name) && !this.declares(name)) return false;
    const isListed =
      NOSE_NAME.test(name) ||
      (STD_NAME.test(name) && STD_MODULE.test(this.modules.get(name) ?? ''));
    return isListed && this.isOnlyCalled(name);
  }

  private declares(name: string): boolean {
    return cached(this.declared, name, () => this.code.includes(`function ${name}(`));
  }

  /** A parameter or a variable of the name may have hidden a helper. */
  private isOnlyCalled(name: string): boolean {
    const other = `(?<![\\w$.])${name}(?![\\w$]|\\s*[(<])`;
    return cached(this.onlyCalled, name, () => !new RegExp(other).test(this.code));
  }
}

function counted(findings: readonly Finding[], text: string, path: string): Counted[] {
  if (!EXTENSION.test(path)) return findings.map(() => false);
  const plain = new PlainUses(text);
  return findings.map((finding) => {
    if (isStructural(finding)) return false;
    const [start] = /^[^(]{0,80}\(?/.exec(text.slice(finding.start, finding.end))!;
    const spelling = start.replace(/\s|<.*>/gs, '');
    return plain.includes(finding, spelling) || { spelling };
  });
}

export const firstRelease: FirstRelease = {
  parsed: (text, path) =>
    EXTENSION.test(path) &&
    (
      text.match(/\b(?:assert_\w+|ok_|eq_)(?![\w$])|std(?:@[^/]+)?\/(?:testing\/)?assert/g) ?? []
    ).some((word) => !word.startsWith('assert_') || NOSE_NAME.test(word)),
  counted,
};
