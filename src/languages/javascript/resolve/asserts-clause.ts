// Whether a helper is declared as `asserts x`. A search of the text finds that in every kind of declaration.
import type { Narrowing } from '../meaning/meaning';
import type { Value } from '../meaning/values';
import type { SourceFile } from '../syntax/source-file';
import type { Globals } from './globals';
import type { Host } from './host';

export interface Declarations {
  value: Value;
  /** The file that defines the helper, and the one that calls it. */
  home: SourceFile | undefined;
  caller: SourceFile;
  globals: Globals;
  host: Host;
}

function* textsOf({ value, home, caller, globals, host }: Declarations): Iterable<string> {
  if (value.kind === 'external' && value.typings) yield value.typings.text;
  if (home) yield home.text;
  if (home && !home.isTypeScript)
    yield host.readFile(home.path.replace(/\.([mc]?)js$/, '.d.$1ts')) ?? '';
  if (value.kind !== 'global') return;
  yield caller.text;
  yield* globals.typings();
}

const TYPE_PARAMETERS = String.raw`(?:<[^(]*(?:\([^)]*\)[^(]*)?>)?`;
const PARAMETERS = String.raw`\((?:[^()]|\([^()]*\))*\)`;
const SIGNATURE = String.raw`\s*[:=]?\s*${TYPE_PARAMETERS}${PARAMETERS}\s*(?::|=>)\s*asserts\s+\w+(\s+is\b)?`;

export function declaredNarrowing(name: string, declarations: Declarations): Narrowing | undefined {
  for (const text of textsOf(declarations)) {
    const match =
      text.includes('asserts ') &&
      new RegExp(`(?<![\\w$])${name.replaceAll('$', '\\$')}${SIGNATURE}`).exec(text);
    if (match) return match[1] ? 'operand' : 'condition';
  }
  return undefined;
}
