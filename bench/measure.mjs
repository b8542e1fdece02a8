import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const fromRoot = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
export const cli = fromRoot('dist/src/shells/cli/main.js');
export const median = (values) => [...values].sort((a, b) => a - b)[values.length >> 1];

// Extra certificates add a fixed cost to every start of Node, which would flatter each ratio.
export const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };

export async function inScratch(work) {
  const folder = mkdtempSync(join(tmpdir(), 'nose2assert-bench-'));
  try {
    return await work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** The wall time of a whole process, in milliseconds. */
export function timeProcess([command, ...args], cwd) {
  const start = performance.now();
  const result = spawnSync(command, args, { cwd, env, encoding: 'utf8', maxBuffer: Infinity });
  if (result.status !== 0)
    throw new Error(`${args.join(' ')} failed: ${result.error ?? result.stderr}`);
  return { ms: performance.now() - start, stderr: result.stderr };
}

/** Runs the commands in turn, each on fresh files, so that a slow spell of the machine hits them alike. */
export async function sideBySide(rounds, commands) {
  const times = commands.map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, { prepare, command, cwd }] of commands.entries()) {
      await inScratch((folder) => {
        prepare?.(folder);
        times[index].push(timeProcess(command, cwd ?? folder).ms);
      });
    }
  }
  return times.map(median);
}

export function printTable(title, header, rows) {
  console.log(`\n${title}\n`);
  for (const row of [header, header.map(() => '---'), ...rows])
    console.log(`| ${row.join(' | ')} |`);
}
