// One entry for each source file, so the cache does not grow as files are edited. An entry is used only
// if it is whole and holds the very input that is asked about. Whatever goes wrong is a miss.
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';

/** FNV-1a. Loading node:crypto would cost more than the cache saves on a small file. */
function hashOf(text: string): string {
  let hash = 0x811c9dc5;
  for (let index = 0; index < text.length; index++)
    hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
  return (hash >>> 0).toString(16).padStart(8, '0');
}

/** Never a folder that other users can write to, such as the temporary one: entries are run as code. */
function findFolder(): string | undefined {
  const chosen = process.env.NOSE2ASSERT_CACHE;
  if (chosen) return chosen === 'off' ? undefined : resolve(chosen);
  for (let folder = process.cwd(); ; folder = dirname(folder)) {
    if (existsSync(join(folder, 'node_modules', 'nose2assert')))
      return join(folder, 'node_modules', '.cache', 'nose2assert');
    if (folder === dirname(folder)) return undefined;
  }
}

const folder = findFolder();

function read(file: string, input: string): { value: unknown } | undefined {
  try {
    const text = readFileSync(file, 'utf8');
    // An entry that was cut short is not JSON.
    return text.startsWith(input)
      ? (JSON.parse(text.slice(input.length)) as { value: unknown })
      : undefined;
  } catch {
    return undefined;
  }
}

function write(file: string, input: string, value: unknown): void {
  const json = JSON.stringify({ value });
  const draft = `${file}.${process.pid}.${process.hrtime.bigint()}`;
  try {
    mkdirSync(dirname(file), { recursive: true });
    try {
      writeFileSync(draft, input + json, { flag: 'wx' });
      renameSync(draft, file);
    } catch {
      rmSync(draft, { force: true });
    }
  } catch {
    // The next run does the work again.
  }
}

/** `name` picks the entry. `inputs` is everything that the result depends on. */
export function cached<Value>(name: string, inputs: string[], compute: () => Value): Value {
  if (folder === undefined) return compute();
  const file = join(folder, hashOf(name));
  const input = [name, ...inputs].map((part) => `${part.length}\n${part}`).join('');
  const entry = read(file, input);
  if (entry) return entry.value as Value;
  const value = compute();
  write(file, input, value);
  return value;
}
