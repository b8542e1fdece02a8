// Rewrites what is made from the product: the tables in the docs, and schema.json.
import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { format, resolveConfig } from 'prettier';
import { configSchema } from '../dist/src/run/config-schema.js';
import { withCurrentTables } from './tables.mjs';

for (const name of readdirSync('docs')) {
  writeFileSync(`docs/${name}`, withCurrentTables(readFileSync(`docs/${name}`, 'utf8')));
}
const style = { ...(await resolveConfig('schema.json')), parser: 'json' };
writeFileSync('schema.json', await format(JSON.stringify(configSchema()), style));
