// The floor for anything built on this parser: read and parse each file once, on one thread.
const { readFileSync, readdirSync } = require('node:fs');
const { parse } = require('@babel/parser');

for (const name of readdirSync('.', { recursive: true }).filter((one) => /\.[jt]s$/.test(one))) {
  const plugins = name.endsWith('.ts') ? ['typescript'] : [];
  parse(readFileSync(name, 'utf8'), { sourceType: 'module', attachComment: false, plugins });
}
