// V8 counts by offsets into the text that it ran, and Node writes them to files that c8 and the test
// runner read. We have the file written a moment early, and put its offsets right. A source map would
// not do: Node 22 and later ignore it without a flag, and tools count mapped files differently.
import fs from 'node:fs';
import type { Profiler } from 'node:inspector';
import { join, resolve } from 'node:path';
import { takeCoverage } from 'node:v8';
import type { Positions } from './positions';
import { MARK } from './site';
import type { PositionsOf } from './stack-traces';

interface CoverageFile {
  result: Profiler.ScriptCoverage[];
  'source-map-cache'?: Record<string, { lineLengths?: number[] }>;
}

// Tests may replace these.
const { readdirSync, readFileSync, writeFileSync } = fs;

function correctScript(script: Profiler.ScriptCoverage, positions: Positions): void {
  for (const entry of script.functions) {
    if (entry.functionName.includes(MARK)) entry.functionName = '';
    entry.ranges = entry.ranges
      .map(({ startOffset, endOffset, count }) => ({
        startOffset: positions.offset(startOffset),
        endOffset: positions.offset(endOffset),
        count,
      }))
      .filter(({ startOffset, endOffset }, index) => index === 0 || startOffset < endOffset);
  }
}

/** False if a later loader compiled our text, so that the offsets are not ours. */
function ranOurText({ url, functions }: Profiler.ScriptCoverage, { change }: Positions): boolean {
  const whole = functions[0]?.functionName === '' ? functions[0].ranges[0] : undefined;
  if (whole?.startOffset !== 0) return true;
  // Node adds a line with the URL when it strips types.
  const added = whole.endOffset - change.length;
  return added === 0 || (/\.[mc]?ts\b/.test(url) && added > 0 && added < url.length + 20);
}

function correctFile(path: string, positionsOf: PositionsOf): void {
  const coverage = JSON.parse(readFileSync(path, 'utf8')) as CoverageFile;
  for (const script of coverage.result) {
    const positions = positionsOf(script.url);
    if (!positions || !ranOurText(script, positions)) continue;
    correctScript(script, positions);
    const lineLengths = coverage['source-map-cache']?.[script.url]?.lineLengths;
    if (lineLengths)
      for (const [, length, line] of positions.change.shifts) lineLengths[line]! -= length;
  }
  writeFileSync(path, JSON.stringify(coverage));
}

/** Calls `step` as a method is called, before the method runs. */
function before<Owner extends object>(
  owner: Owner,
  name: string,
  step: (this: Owner, ...args: unknown[]) => void,
): void {
  const methods = owner as Record<string, (...args: unknown[]) => unknown>;
  const method = methods[name]!;
  methods[name] = function (this: Owner, ...args): unknown {
    step.apply(this, args);
    return method.apply(this, args);
  };
}

export function correctCoverage(positionsOf: PositionsOf): void {
  const atStart = process.env.NODE_V8_COVERAGE && resolve(process.env.NODE_V8_COVERAGE);
  const ownFile = new RegExp(`^coverage-${process.pid}-\\d+-0\\.json$`);
  const done = new Set<string>();
  function correctFolder(folder: string): void {
    try {
      for (const name of readdirSync(folder)) {
        if (!ownFile.test(name) || done.has(name)) continue;
        done.add(name);
        correctFile(join(folder, name), positionsOf);
      }
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'ENOENT')
        console.error(`nose2assert: the coverage in ${folder} may be wrong: ${String(error)}`);
    }
  }
  function finish(): void {
    if (!atStart) return;
    takeCoverage();
    correctFolder(atStart);
    // Files are named by the millisecond, and the one that Node writes next must not replace ours.
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
  }

  // Node writes its file after the last listener, in `process.exit`, and before a fatal signal to itself.
  const emit = process.emit as (...args: unknown[]) => boolean;
  process.emit = function (this: unknown, ...args: unknown[]): boolean {
    try {
      return emit.apply(this, args);
    } finally {
      if (args[0] === 'exit') finish();
    }
  } as typeof process.emit;
  before(process, 'reallyExit', finish);
  before(process, '_kill', (pid, signal) => {
    if (signal && [process.pid, 0, -1, -process.pid].includes(Number(pid))) finish();
  });
  // The test runner, when it runs tests in its own process, writes the file and reads the folder at once.
  before(fs.Dir.prototype, 'readSync', function () {
    if (this.path === process.env.NODE_V8_COVERAGE) correctFolder(this.path);
  });
}
