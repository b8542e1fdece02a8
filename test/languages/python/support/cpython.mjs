import { execFileSync, spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

const HAS_PYTEST = 'import importlib.util as u; assert u.find_spec("pytest")';
const PYTHON = [process.env.PYTHON, 'python3', '/usr/bin/python3'].find(
  (one) => one && spawnSync(one, ['-c', HAS_PYTEST]).status === 0,
);
if (!PYTHON) throw new Error('these tests need a python3 with pytest');

function python(args, sources) {
  const output = execFileSync(PYTHON, ['-B', ...args], {
    cwd: fileURLToPath(new URL('.', import.meta.url)),
    input: JSON.stringify(sources),
    encoding: 'utf8',
    maxBuffer: Infinity,
  });
  return JSON.parse(output);
}

/** For each module, what its `case_*` functions do. */
export const outcomesOf = (sources) => python(['outcomes.py'], sources);

const COMPILE = `
import json, sys
def fault(source):
    try:
        compile(source.encode(), "test_a.py", "exec")
    except SyntaxError as error:
        return "%s in\\n%s" % (error, source)
json.dump([text for text in map(fault, json.load(sys.stdin)) if text], sys.stdout)`;

/** What CPython's compiler has against these modules, warnings included. */
export const faultsOf = (sources) => python(['-W', 'error', '-c', COMPILE], sources);
