// Libraries that most runs never need. Loading one costs about as much as converting a small file.
/* eslint-disable @typescript-eslint/no-require-imports */
import type * as V8 from 'node:v8';
import type * as Diff from 'diff';
import type * as EnhancedResolve from 'enhanced-resolve';
import type * as GetTsconfig from 'get-tsconfig';
import type Ignore from 'ignore';
import type * as Jsonc from 'jsonc-parser';
import type * as Oxc from 'oxc-parser' with { 'resolution-mode': 'import' };
import type Picomatch from 'picomatch';
import type * as TypeScript from 'typescript';
import type * as Yaml from 'yaml';

export const lazy = {
  diff: (): typeof Diff => require('diff'),
  enhancedResolve: (): typeof EnhancedResolve => require('enhanced-resolve'),
  getTsconfig: (): typeof GetTsconfig => require('get-tsconfig'),
  ignore: (): typeof Ignore => require('ignore'),
  jsonc: (): typeof Jsonc => require('jsonc-parser'),
  oxc: (): typeof Oxc => require('oxc-parser'),
  picomatch: (): typeof Picomatch => require('picomatch'),
  typescript: (): typeof TypeScript => require('typescript'),
  v8: (): typeof V8 => require('node:v8'),
  yaml: (): typeof Yaml => require('yaml'),
};
