// Tells from the text alone whether a file may call a helper that no table names.
import { Likeness, isFailName, isProvidedCall, likenessOf } from '../resolve/names';
import { isKnownModule } from '../resolve/libraries';
import type { Workspace } from '../resolve/workspace';

/** A chain of names that is called where a statement, or an arrow's body, starts. */
const CALL =
  /(?:^|[;{})"]|=>|&&|\|\||\b(?:else|return|await))[ \t]*([A-Za-z_$][\w$]*)((?:\.[\w$]+)*)[ \t]*(?:<[^()\n]*>)?\(/gm;
const IMPORT =
  /\bimport\s([^'";()]*?)from\s*['"]([^'"\n]+)|\b(?:const|let|var)\s([^=;]{1,400})=\s*(?:await\s+import|require)\(\s*['"]([^'"\n]+)['"]\s*\)(\.?)/g;
const KEYWORD =
  /^(?:if|for|while|switch|catch|function|return|async|await|import|super|typeof|with|constructor|new|void)$/;
const MAY_FAIL = /throw|assert|fail|expected|error|exit/i;

/** Whether the text calls something whose very name says that it is an assertion. */
export const callsAssertion = (text: string): boolean =>
  [...text.matchAll(/[\w$]*assert[\w$]+(?=\s*\()/gi)].some(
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
    for (const [, renames, name] of clause.matchAll(/(\bas\s+|:\s*)?([\w$]+)/g)) {
      const isRenamed = Boolean(renames ?? match[5]) || !clause.includes('{');
      imports.set(name!, { specifier, isRenamed });
    }
  }
  return imports;
}

const escaped = (name: string): string => name.replaceAll('$', '\\$');

/** `function name`, `name = () =>`, `name: function`, `name() {` or `name = other.name`. */
const definesFunction = (text: string, name: string): boolean =>
  new RegExp(
    String.raw`function[\s*]+${escaped(name)}(?![\w$])|(?<![\w$])${escaped(name)}(?:\s*(?::[^=;\n]{1,80})?=\s*(?:async\b|function\b|[(<]|[\w$.]+\s*(?:=>|[;,\r\n]|$))|\s*:\s*(?:function\b|\()|\([^()]*\)\s*(?::[^{;\n]+)?\{)`,
  ).test(text);

export function mayCallUnlisted(text: string, path: string, workspace: Workspace): boolean {
  if (callsAssertion(text)) return true;
  const { host, roles, index } = workspace;
  const imports = importsOf(text);
  const serves = (specifier: string): boolean => {
    const loaded = isKnownModule(specifier) ? undefined : host.resolve(specifier, path);
    return loaded !== undefined && roles.servesTests(loaded);
  };
  const seen = new Set<string>();
  const canFail = MAY_FAIL.test(text);
  for (const [, root = '', chain = ''] of text.matchAll(CALL)) {
    if (seen.has(root + chain) || KEYWORD.test(root)) continue;
    seen.add(root + chain);
    const name = chain ? chain.slice(chain.lastIndexOf('.') + 1) : root;
    const imported = imports.get(root);
    const isSuggestive = likenessOf(name) > Likeness.none || isFailName(name);
    if (imported && isKnownModule(imported.specifier)) {
      if (imported.isRenamed && !chain && root !== 'assert') return true;
    } else if (imported) {
      if (serves(imported.specifier) || likenessOf(name) >= Likeness.comparison) return true;
    } else if (!isProvidedCall(root, chain && name)) {
      if (isSuggestive || (canFail && definesFunction(text, name))) return true;
      if (!declares(text, root) && index.mayBeGlobal(root, path)) return true;
      if (
        /^(goog|define)\b/m.test(text) ||
        (isAlias(text, root) && [...imports.values()].some(({ specifier }) => serves(specifier)))
      )
        return true;
    } else if (!chain && canFail && text.includes(`function ${root}(`)) return true;
  }
  return false;
}

/** Whether the name stands anywhere but before a `(` or a `.`, as a declaration would. */
const declares = (text: string, name: string): boolean =>
  name === 'this' ||
  new RegExp(
    String.raw`(?:\b(?:const|let|var|function|class)\s+|[(,{[]\s*)${escaped(name)}(?![\w$.(])|(?<![\w$.])${escaped(name)}\s*=>`,
  ).test(text);

/** `const name = …` or `const { name } = …`, which may take it from a module. */
const isAlias = (text: string, name: string): boolean =>
  new RegExp(String.raw`(?<![\w$.])${escaped(name)}(?![\w$])(?:[\w$,:\s]*\})?\s*=[^=>]`).test(text);
