// Assertions that come from a library we have a table for: node:assert, chai and @std/assert.
import type { DialectName } from '../../../model/options';
import type { Refusal } from '../../../model/reasons';
import { hasName } from '../dialects';
import { CHAI_MODULE, chaiMeaning } from '../dialects/chai';
import { DENO_MODULE, deno } from '../dialects/deno';
import { NODE_MODULE, node, nodeMeaning, nodeMethod } from '../dialects/node';
import type { Meaning } from '../meaning/meaning';
import type { Value } from '../meaning/values';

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
  if (library === 'deno')
    return {
      library,
      name,
      meaning: deno.meanings.get(name) ?? deno.left.get(name),
      isLegacy: hasName(deno, name),
    };
  const meaning = keys.at(-2) === 'assert' ? chaiMeaning(name) : undefined;
  return { library, name, meaning, isLegacy: dialect === 'chai' && meaning !== undefined };
}
