// The formatters themselves, loaded on first use. Both work on text alone, and load no plugin.
/* eslint-disable @typescript-eslint/no-require-imports */
import { readFileSync } from 'node:fs';
import { Script, createContext } from 'node:vm';
import type * as Dprint from '@dprint/formatter';
import type * as DprintTypeScript from '@dprint/typescript';
import { lazy } from '../../../system/lazy';
import type { Settings } from './settings';
import type { Syntax } from './snippets';

type Format = (code: string, syntax: Syntax, settings: Settings) => string | undefined;

const PRETTIER_FILES = ['standalone', 'plugins/babel', 'plugins/estree'];
const PRETTIER_PARSERS = { js: 'babel', flow: 'babel-flow', ts: 'babel-ts', tsx: 'babel-ts' };
/** A global is slow to reach from a context, so Prettier gets these as local names. */
const GLOBALS =
  'Array, Boolean, Error, JSON, Map, Math, Number, Object, Promise, Reflect, RegExp, Set, String, Symbol, WeakMap, WeakSet';

/**
 * Prettier's interface is asynchronous, though it never waits for anything. A context with its own
 * queue of microtasks has settled every promise by the time that a script returns.
 */
function loadPrettier(): Format {
  const job: { code?: string; options?: object; result?: string } = {};
  const context = createContext({ job }, { microtaskMode: 'afterEvaluate' });
  for (const name of PRETTIER_FILES) {
    const filename = require.resolve(`prettier/${name}`);
    const source = `((${GLOBALS}) => {${readFileSync(filename, 'utf8')}\n})(${GLOBALS})`;
    new Script(source, { filename }).runInContext(context);
  }
  const run = new Script(`prettier
    .format(job.code, { ...job.options, plugins: Object.values(prettierPlugins) })
    .then((result) => { job.result = result; }, () => {})`);
  return (code, syntax, settings) => {
    const options = {
      ...settings,
      parser: PRETTIER_PARSERS[syntax],
      filepath: `code.${syntax}`,
      embeddedLanguageFormatting: 'off',
    };
    Object.assign(job, { code, options, result: undefined });
    run.runInContext(context);
    return job.result;
  };
}

const MAX_DPRINT_WIDTH = 100_000;

/** V8's own values, by its version, since a flag that it does not know is an error. */
const TIERING_BUDGETS: Record<string, number> = { '11.3': 1.8e6, '12.4': 13e6, '13.6': 13e6 };

/**
 * V8 would spend several times longer optimising the plugin than a run spends in it. A module keeps
 * the budget that it was compiled with, so the flag is put back at once.
 */
function unoptimised<Result>(compile: () => Result): Result {
  const usual = TIERING_BUDGETS[/^\d+\.\d+/.exec(process.versions.v8)![0]];
  if (!usual) return compile();
  lazy.v8().setFlagsFromString(`--wasm-tiering-budget=${2 ** 31 - 1}`);
  try {
    return compile();
  } finally {
    lazy.v8().setFlagsFromString(`--wasm-tiering-budget=${usual}`);
  }
}

function loadDprint(): Format {
  const wasm = readFileSync((require('@dprint/typescript') as typeof DprintTypeScript).getPath());
  const { createFromBuffer } = require('@dprint/formatter') as typeof Dprint;
  let formatter: Dprint.Formatter | undefined;
  let configured: string | undefined;
  return (code, syntax, { printWidth, tabWidth, useTabs, singleQuote, semi, dprint }) => {
    const config = {
      deno: true,
      lineWidth: Math.min(Math.floor(printWidth), MAX_DPRINT_WIDTH),
      indentWidth: tabWidth,
      useTabs,
      quoteStyle: singleQuote ? 'preferSingle' : 'preferDouble',
      semiColons: semi ? 'prefer' : 'asi',
      'taggedTemplate.formatEmbedded': false,
      ...dprint,
    };
    try {
      formatter ??= unoptimised(() => createFromBuffer(wasm));
      if (configured !== JSON.stringify(config)) formatter.setConfig({}, config);
      configured = JSON.stringify(config);
      const filePath = `code.${syntax.startsWith('ts') ? syntax : 'jsx'}`;
      return formatter.formatText({ filePath, fileText: code });
    } catch (error) {
      // After a trap, the instance's memory is in no known state.
      if ((error as Error).name === 'RuntimeError' || error instanceof RangeError)
        formatter = configured = undefined;
      return undefined;
    }
  };
}

let prettier: Format | undefined;
let dprint: Format | undefined;

/** Nothing if the formatter refuses the code. Prettier stands in for Biome, which follows it. */
export const formatWithLibrary: Format = (code, syntax, settings) =>
  (settings.formatter === 'deno' ? (dprint ??= loadDprint()) : (prettier ??= loadPrettier()))(
    code,
    syntax,
    settings,
  );
