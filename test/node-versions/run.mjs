// Installs the oldest Node that `engines` allows and the later long-term ones from npm, and tests on each.
import { execFile, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { promisify } from 'node:util';
import { root } from '../support/build.mjs';

const VERSIONS = ['20.6.0', '22', '24'];
const PACKAGE = `node-${process.platform === 'darwin' && process.arch === 'arm64' ? 'bin-' : ''}${process.platform}-${process.arch}`;
const home = mkdtempSync(join(tmpdir(), 'nose2assert-nodes-'));

async function install(version) {
  const prefix = join(home, version);
  const flags = ['--ignore-scripts', '--no-audit', '--no-fund', '--prefer-offline'];
  await promisify(execFile)('npm', [
    'install',
    '--prefix',
    prefix,
    ...flags,
    `${PACKAGE}@${version}`,
  ]);
  return join(prefix, 'node_modules', PACKAGE, 'bin/node');
}

try {
  const nodes = await Promise.all(VERSIONS.map(install));
  // Vitest itself needs a later Node than the oldest, so it runs on the newest and starts the others.
  const { status } = spawnSync(
    nodes.at(-1),
    ['node_modules/vitest/vitest.mjs', 'run', 'test/node-versions', 'instrument/behaviour'],
    { cwd: root, stdio: 'inherit', env: { ...process.env, TESTED_NODES: nodes.join(delimiter) } },
  );
  process.exitCode = status ?? 1;
} finally {
  rmSync(home, { recursive: true, force: true });
}
