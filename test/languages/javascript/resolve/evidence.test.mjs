// What speaks against nose's meaning for a global.
import { expect, test } from 'vitest';
import { convertAmong, reasonsOf } from '../../../support/product.mjs';

const reasons = (head, others) =>
  reasonsOf(convertAmong({ 'test/a.js': `${head}\nassert_equal(f(), 1);\n`, ...others }));

test.each([
  ['a setup file that is not built', "require('../build/setup');"],
  ['a setup file that is imported', "import './setup.js';"],
  ['a setup file in another language', "require('./h.coffee');", { 'test/h.coffee': 'x = 1' }],
  ["a sandbox's globals", '', { 'run.js': 'runInNewContext(code, { assert_equal: same });' }],
])('%s does', (_, head, others) => {
  expect(reasons(head, others)).toEqual(['not-understood']);
});

test.each([
  ['a style sheet', "import './a.css';"],
  ['a package that is not installed', "require('dotenv/config');"],
  ['a name that is unpacked', '', { 'b.js': "const { assert_equal: same } = require('nose');" }],
])('%s does not', (_, head, others) => {
  expect(reasons(head, others)).toEqual(['converted']);
});
