import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { withCurrentTables } from './tables.mjs';

for (const name of readdirSync('docs')) {
  writeFileSync(`docs/${name}`, withCurrentTables(readFileSync(`docs/${name}`, 'utf8')));
}
