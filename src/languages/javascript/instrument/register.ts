// `node --import nose2assert/register`
/* eslint-disable @typescript-eslint/no-require-imports */
import Module, { register, type LoadFnOutput } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type * as Threads from 'node:worker_threads';
import { installCheck } from './check';
import type * as Coverage from './coverage';
import { instrumentedSource, withInstrumentedSource, type OnChange } from './hooks';
import { Positions } from './positions';
import { MARK } from './site';
import { correctStackTraces } from './stack-traces';

const changed = new Map<string, Positions>();
const onChange: OnChange = (path, change) => changed.set(path, new Positions(change));
const { parse } = JSON;
let port: Threads.MessagePort | undefined;
const threads = (): typeof Threads => require('node:worker_threads');

function positionsOf(script: string): Positions | undefined {
  for (let mail; port && (mail = threads().receiveMessageOnPort(port));)
    onChange(...(parse(mail.message as string) as Parameters<OnChange>));
  try {
    return changed.get(script.startsWith('file:') ? fileURLToPath(script) : script);
  } catch {
    // A script may claim any URL.
    return undefined;
  }
}

interface Compiling {
  _compile(source: string, filename: string, ...more: unknown[]): unknown;
}

/** Node 20 has no public hook for `require`. This is the method that every CommonJS loader wraps. */
function hookRequire(): void {
  const prototype = Module.prototype as unknown as Compiling;
  const compile = prototype._compile;
  prototype._compile = function (this: Compiling, source, filename, ...more): unknown {
    return compile.call(this, instrumentedSource(source, filename, onChange), filename, ...more);
  };
}

type SyncLoad = (url: string, context: object) => LoadFnOutput;

function hookImport(): void {
  const { registerHooks } = Module as {
    registerHooks?(hooks: { load(url: string, context: object, next: SyncLoad): unknown }): void;
  };
  // From Node 22.15 a hook can run on this thread, which saves starting another.
  if (registerHooks)
    return registerHooks({
      load: (url, context, next) => withInstrumentedSource(url, next(url, context), onChange),
    });
  // With `--require`, this file also runs in the thread that `register` starts.
  if (!threads().isMainThread) return;
  const { port1, port2 } = new (threads().MessageChannel)();
  port = port1;
  // Node 20.6 takes no URL object.
  register(pathToFileURL(join(__dirname, 'hooks.js')).href, {
    parentURL: pathToFileURL(__filename).href,
    data: { port: port2 },
    transferList: [port2],
  });
}

const isMeasuringCoverage =
  Boolean(process.env.NODE_V8_COVERAGE) ||
  /--experimental-(test-coverage|(default-)?config-file)/.test(
    `${process.execArgv} ${process.env.NODE_OPTIONS}`,
  );

// A worker can be terminated with no chance to put its coverage right, so it runs its files as they are.
if (!(MARK in globalThis) && (!isMeasuringCoverage || threads().isMainThread)) {
  installCheck(globalThis, () => require('./failure'));
  correctStackTraces(positionsOf);
  if (isMeasuringCoverage) (require('./coverage') as typeof Coverage).correctCoverage(positionsOf);
  hookRequire();
  hookImport();
}
