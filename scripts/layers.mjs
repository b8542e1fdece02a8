// Which way imports point. Each folder lists its subfolders from the bottom up, and its own files
// stand above them all. `a|b` are peers, which do not import each other.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';

const LAYERS = {
  src: 'model system languages run report shells',
  'src/languages': 'javascript|python',
  'src/languages/javascript':
    'runtime syntax operands meaning dialects reader resolve find imports render format runner host instrument',
  'src/languages/javascript/syntax': 'native',
  'src/languages/python':
    'runtime syntax operands meaning dialects resolve find imports render format runner host',
  'src/shells': 'jscodeshift|eslint|lsp cli',
};

/** Zones for `import-x/no-restricted-paths`. Throws for a folder that has no place above. */
export function layerZones(root, folder = 'src') {
  const entries = readdirSync(join(root, folder), { withFileTypes: true });
  const subfolders = entries.filter((entry) => entry.isDirectory()).map(({ name }) => name);
  const levels = (LAYERS[folder] ?? '').split(' ').map((level) => level.split('|'));
  const levelOf = (name) => levels.findIndex((peers) => peers.includes(name));
  return subfolders.flatMap((name) => {
    if (levelOf(name) < 0) throw new Error(`${folder}/${name} has no layer in scripts/layers.mjs`);
    const from = entries
      .filter(
        (other) => other.name !== name && (other.isFile() || levelOf(other.name) >= levelOf(name)),
      )
      .map((other) => `${folder}/${other.name}`);
    const zone = { target: `${folder}/${name}`, from, message: 'See scripts/layers.mjs.' };
    return [...(from.length ? [zone] : []), ...layerZones(root, `${folder}/${name}`)];
  });
}
