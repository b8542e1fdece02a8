// Tells from the text alone whether a file may call a helper that no table names.
import { dirname, resolve } from 'node:path';
import { groupBy } from '../../../model/collections';
import { isKnownModule } from '../resolve/libraries';
import {
  Likeness,
  isFailName,
  isProvidedCall,
  isSpeciality,
  likenessOf,
  mayCheck,
  withAllLetters,
} from '../resolve/names';
import type { Workspace } from '../resolve/workspace';
import { indentAt } from '../syntax/text';

/** A chain of names that is called, with arguments, where a statement, or an arrow's body, starts. */
const CALL = withAllLetters(
  /(?:^|[;{})"]|=>|&&|\|\||\*\/|\s[?:]|\b(?:else|return|await|void|default:|case [^:\n]+:))[ \t]*([A-Za-z_$][\w$]*)((?:\s*\??\.[\w$]+)*)[ \t]*(?:\/\*[^*]*\*\/[ \t]*|<[^()\n]*>|\?\.|!)?\((?!\)|[^()]*\) ?\{)/gm,
);
/** The same inside an expression. What `expect` takes is a value. */
const INNER_CALL = withAllLetters(
  /(?:[,?:[]|(?<!\bexpect|\bto[A-Z]\w*)\()[ \t]*([A-Za-z_$][\w$]*)((?:\.[\w$]+)*)\((?!\))/g,
);
/** The calls that the patterns above cannot see. */
const UNCHAINED_CALL = withAllLetters(
  /\b(?:fail|unreachable)\(\)|\[['"](?:eq|same|is|assert)\w*['"]\]\(|\brequire\(['"]\.[^()]*\)\.[\w$]+\([^)]/,
);
const IMPORT =
  /\bimport\s([^'";()]*?)from\s*['"]([^'"\n]+)|\b(?:const|let|var)\s([^=;]{1,400})=\s*(?:await\s+import|require)\(\s*['"]([^'"\n]+)['"]\s*\)(\.?)/g;
const IMPORTED_NAME = withAllLetters(/(\bas\s+|:\s*)?(?!as\s)([\w$]+)/g);
const ENDS_IN_NAME = withAllLetters(/[\w$.]$/);
const STARTS_WITH_NAME = withAllLetters(/^[\w$]/);
const ASSIGNMENT = withAllLetters(/^(?:[\w$,:\s]*\})?\s*=(?![=>]|\s*new )/);
const KEYWORD =
  /^(?:if|for|while|switch|catch|function|return|async|await|import|super|typeof|with|constructor|new|void)$/;
/** `function name`, `name = () =>`, `name: function`, `name() {`, or the alias `name = other.name`. */
const DEFINITION = withAllLetters(
  /function[\s*]+([\w$]+)|(?<![\w$])([\w$]+)(?:\s*(?::[^=;\n]{1,80})?=\s*(?:async\b|function\b|[(<]|[\w$.]+\s*(?:=>|[;,\r\n]|$))|:\s*(?:function\b|\()|\([^()]*\)\s*(?::[^{;\n]+)?\{)/g,
);

/** Whether the text calls something whose very name says that it is an assertion. */
export const callsAssertion = (text: string): boolean =>
  [...text.matchAll(/assert[\w$]+(?=\s*[(<])/gi)].some(
    ([name]) => likenessOf(name) === Likeness.assertion,
  );

interface Import {
  specifier: string;
  /** Whether the name may be another than the module's own. */
  isRenamed: boolean;
}

function importsOf(text: string): Map<string, Import> {
  const imports = new Map<string, Import>();
  for (const match of text.matchAll(IMPORT)) {
    const [clause, specifier] = [(match[1] ?? match[3])!, (match[2] ?? match[4])!];
    for (const [, renames, name] of clause.matchAll(IMPORTED_NAME)) {
      const isRenamed = Boolean(renames ?? match[5]) || !clause.includes('{');
      imports.set(name!, { specifier, isRenamed });
    }
  }
  return imports;
}

/** Whether some occurrence of the whole word has the right text on either side. */
function occurs(
  text: string,
  word: string,
  fits: (before: string, after: string) => boolean,
): boolean {
  for (let at = text.indexOf(word); at >= 0; at = text.indexOf(word, at + word.length)) {
    const before = text.slice(Math.max(0, at - 12), at);
    const after = text.slice(at + word.length, at + word.length + 200);
    if (!ENDS_IN_NAME.test(before) && !STARTS_WITH_NAME.test(after) && fits(before, after))
      return true;
  }
  return false;
}

const looksDeclared = (before: string, after: string): boolean =>
  /\b(?:const|let|var|function|class)\s+$/.test(before) ||
  /^\s*=>/.test(after) ||
  (/[(,{[]\s*$/.test(before) && !/^[.(]/.test(after));

const looksAssigned = (_before: string, after: string): boolean => ASSIGNMENT.test(after);

/** The line at an offset, and the deeper ones after it. Unindented code gives a stretch of fixed length. */
function blockAt(text: string, offset: number): string {
  const stretch = text.slice(offset, offset + 1500);
  const end = new RegExp(`\\n${indentAt(text, offset)}\\}`).exec(stretch);
  const [line = ''] = /^.*/.exec(stretch)!;
  return /[;}]\s*$/.test(line) ? line : stretch.slice(0, end?.index);
}

const isRedefined = (text: string, name: string): boolean =>
  ['function ', 'const ', 'var ', 'let '].some((keyword) => {
    const at = text.indexOf(keyword + name);
    return (
      at >= 0 && /^(?:\(| = (?:\(|function\b))/.test(text.slice(at + keyword.length + name.length))
    );
  });

/** A runner's `test` takes a title and a function, and one that compares takes neither. */
const TEST_OF_VALUES = /^[ \t]*test\((?!['"`]|function\b|async\b|\()[^\n]*,[^\n>]*\);?\s*$/m;

class Gate {
  private readonly imports: Map<string, Import>;
  #definitions?: Map<string, RegExpMatchArray[]>;
  #loadsHelpers?: boolean;
  #onlyExpects?: boolean;

  constructor(
    private readonly text: string,
    private readonly path: string,
    private readonly workspace: Workspace,
  ) {
    this.imports = importsOf(text);
  }

  mayBeHelper(root: string, method: string): boolean {
    const { text } = this;
    const name = method || root;
    if (isSpeciality(name)) return false;
    const imported = this.imports.get(root);
    if (imported && isKnownModule(imported.specifier))
      return imported.isRenamed && !method && root !== 'assert';
    if (imported) return likenessOf(name) >= Likeness.comparison || this.serves(imported.specifier);
    if (isProvidedCall(root, method))
      return !method && (isRedefined(text, root) || (root === 'test' && TEST_OF_VALUES.test(text)));
    if (likenessOf(name) >= Likeness.comparison || isFailName(name) || this.definesCheck(name))
      return true;
    if (root === 'this') return likenessOf(name) === Likeness.check || this.loadsHelpers;
    if (!occurs(text, root, looksDeclared))
      return this.workspace.index.mayBeGlobal(root, this.path);
    return (
      /^(?:goog\.|define\(|require\(\[)/m.test(text) ||
      (this.loadsHelpers && occurs(text, root, looksAssigned))
    );
  }

  /** Most calls in an expression are there for their value, so a plain name needs a definition that checks. */
  mayBeInnerHelper(root: string, method: string): boolean {
    const { text, path, workspace } = this;
    const name = method || root;
    const isTelling = likenessOf(name) > Likeness.none;
    if (isProvidedCall(root, method)) return false;
    if (!isTelling && this.onlyExpects) return false;
    const imported = this.imports.get(root);
    if (imported) {
      if (!this.serves(imported.specifier)) return false;
      const home = workspace.host.resolve(imported.specifier, path)!;
      return isTelling || mayCheck(workspace.textOf(home));
    }
    if (this.definesCheck(name)) return true;
    const isGlobal = root !== 'this' && !occurs(text, root, looksDeclared);
    if (isGlobal) return workspace.index.mayBeGlobal(root, path);
    return isTelling && this.mayBeHelper(root, method) && (!method || root === 'this');
  }

  private get onlyExpects(): boolean {
    return (this.#onlyExpects ??=
      this.text.includes('expect(') && !this.loadsHelpers && !/\bthrow\b|assert/.test(this.text));
  }

  private definesCheck(name: string): boolean {
    const { text } = this;
    this.#definitions ??= groupBy(text.matchAll(DEFINITION), (match) => (match[1] ?? match[2])!);
    return (this.#definitions.get(name) ?? []).some(({ index }) => mayCheck(blockAt(text, index!)));
  }

  private get loadsHelpers(): boolean {
    return (this.#loadsHelpers ??= [...this.imports.values()].some(({ specifier }) =>
      this.serves(specifier),
    ));
  }

  private serves(specifier: string): boolean {
    const { host, roles } = this.workspace;
    if (isKnownModule(specifier)) return false;
    const isPath = specifier.startsWith('.');
    if (isPath && roles.isPlainlyProduct(resolve(dirname(this.path), specifier))) return false;
    const loaded = host.resolve(specifier, this.path);
    return loaded !== undefined && roles.servesTests(loaded);
  }
}

export function mayCallUnlisted(text: string, path: string, workspace: Workspace): boolean {
  if (callsAssertion(text) || UNCHAINED_CALL.test(text)) return true;
  let gate: Gate | undefined;
  const seen = new Set<string>();
  const someCall = (pattern: RegExp, question: 'mayBeHelper' | 'mayBeInnerHelper'): boolean => {
    for (const [, root = '', chain = ''] of text.matchAll(pattern)) {
      if (seen.has(root + chain) || KEYWORD.test(root)) continue;
      seen.add(root + chain);
      gate ??= new Gate(text, path, workspace);
      if (gate[question](root, chain.replace(/\.(call|apply)$/, '').replace(/.*\./s, '')))
        return true;
    }
    return false;
  };
  return someCall(CALL, 'mayBeHelper') || someCall(INNER_CALL, 'mayBeInnerHelper');
}
