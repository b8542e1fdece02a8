// A fixture is `topic/name.input.ext` beside `name.output.ext`. A first line `// options: {…}` sets
// options, and `// left: reason` marks each line whose call must be left.
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './product.mjs';

export const fixtures = readdirSync(join(root, 'fixtures'), { recursive: true })
  .filter((name) => name.includes('.input.') && !name.endsWith('.py'))
  .sort()
  .map((name) => {
    const read = (file) => readFileSync(join(root, 'fixtures', file), 'utf8');
    const input = read(name);
    return {
      name,
      input,
      output: read(name.replace('.input.', '.output.')),
      options: JSON.parse(/^\/\/ options: (.*)/.exec(input)?.[1] ?? '{}'),
    };
  });
