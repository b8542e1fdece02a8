// Assertions that come from a library we have a table for: node:assert, chai and @std/assert.
import type { DialectName } from '../../../model/options';
import type { Refusal } from '../../../model/reasons';
import { CHAI_MODULE, chaiMember } from '../dialects/chai';
import { DENO_MODULE, denoMember } from '../dialects/deno';
import { NODE_MODULE, node, nodeMeaning, nodeMethod } from '../dialects/node';
import type { Meaning } from '../meaning/meaning';
import type { Value } from '../meaning/values';

export const TOOLS_MODULE = 'nose2assert/tools';
export const UTIL_MODULE = /^(node:)?util$/;

/** Modules whose meaning we know better from a table than from their code. */
export const isKnownModule = (module: string): boolean =>
  module === TOOLS_MODULE ||
  [NODE_MODULE, CHAI_MODULE, DENO_MODULE, UTIL_MODULE].some((pattern) => pattern.test(module));

export interface LibraryMember {
  library: DialectName;
  /** As the code has it. */
  name: string;
  /** Nothing when the tables do not know it. */
  meaning: Meaning | Refusal | undefined;
  /** Whether a direct call of it is to be converted in this dialect. */
  isLegacy: boolean;
}

/** The module and the properties under it. With `--dialect`, a global `assert` is that library's. */
function pathOf(value: Value, dialect: DialectName): string[] {
  if (value.kind === 'external') return [value.module, ...value.path];
  if (value.kind !== 'global' || value.path.length < 2) return [];
  const [root] = value.path;
  if (root === 'chai' || (root === 'assert' && dialect === 'node')) return value.path;
  return root === 'assert' && dialect === 'chai' ? ['chai', ...value.path] : [];
}

export function libraryMember(value: Value, dialect: DialectName): LibraryMember | undefined {
  const [module = '', ...keys] = pathOf(value, dialect);
  const name = keys.at(-1) ?? '';
  if (NODE_MODULE.test(module)) {
    const method = nodeMethod(module, keys).name;
    return {
      library: 'node',
      name,
      meaning: nodeMeaning(method),
      isLegacy: dialect === 'node' && node.meanings.has(name) && node.meanings.has(method),
    };
  }
  const library = DENO_MODULE.test(module) ? 'deno' : CHAI_MODULE.test(module) ? 'chai' : undefined;
  if (!library) return undefined;
  if (name === 'assert') return { library, name, meaning: nodeMeaning('ok'), isLegacy: false };
  const release = value.kind === 'external' ? value.release : undefined;
  if (library === 'deno') return { library, name, ...denoMember(name, module, release) };
  if (keys.at(-2) !== 'assert') return { library, name, meaning: undefined, isLegacy: false };
  const { meaning, isLegacy } = chaiMember(name, release);
  return { library, name, meaning, isLegacy: isLegacy && dialect === 'chai' };
}
