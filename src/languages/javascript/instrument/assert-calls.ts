// Finds `assert(…)` and `assert.ok(…)` where `assert` comes from an assert module, or may be the project's own.
import type * as t from '@babel/types';
import { moduleOfDeclaration } from '../imports/placement';
import { bindingOf, type Binding } from '../syntax/bindings';
import { isMember, keyName, loadedModule, parentOf, specifierName, unwrap } from '../syntax/nodes';
import type { SourceFile } from '../syntax/source-file';

const NODE_ASSERT = /^(node:)?assert(\/strict)?$/;
const EXPORTS_ASSERT = /^(chai|vitest)$/;
/** With the names that the converter falls back on. */
const OWN_NAME = /^(assert|(node|raw)Assert)\d*$/;
const INTEROP = /^(__import(Default|Star)|__toESM|_interop_?[rR]equire_?\w+)$/;

/** The module and the properties under it that an expression stands for. */
function originOf(expression: t.Node, steps = 8): string[] | undefined {
  const node = unwrap(expression);
  const module = loadedModule(node);
  if (module !== undefined) return [module];
  if (steps === 0) return undefined;
  if (isMember(node)) return originOf(node.object, steps - 1)?.concat(keyName(node) ?? '?');
  // What TypeScript, Babel and esbuild make of an import when they emit CommonJS.
  if (
    node.type === 'SequenceExpression' &&
    node.expressions.length === 2 &&
    node.expressions[0]!.type === 'NumericLiteral'
  )
    return originOf(node.expressions[1]!, steps - 1);
  if (
    node.type === 'CallExpression' &&
    INTEROP.test((node.callee as t.Identifier).name ?? '') &&
    node.arguments[0]
  ) {
    return originOf(node.arguments[0], steps - 1);
  }
  const binding = bindingOf(node);
  return binding?.isConstant ? originOfBinding(binding, steps - 1) : undefined;
}

function originOfBinding({ declaration, id, kind }: Binding, steps: number): string[] | undefined {
  if (kind === 'import') {
    const module = moduleOfDeclaration(declaration);
    return module === undefined
      ? undefined
      : [
          module,
          ...(declaration.type === 'ImportSpecifier' ? [specifierName(declaration.imported)] : []),
        ];
  }
  if (declaration.type !== 'VariableDeclarator' || !declaration.init) return undefined;
  const keys: string[] = [];
  for (let part: t.Node = id; part !== declaration.id; part = parentOf(parentOf(part)!)!) {
    const property = parentOf(part)!;
    if (property.type !== 'ObjectProperty') return undefined;
    keys.unshift(keyName(property) ?? '?');
  }
  return originOf(declaration.init, steps)?.concat(keys);
}

/** Whether an `own` one tests its first argument is settled when it runs; see raw-assert.ts. */
export type AssertKind = 'library' | 'own';

function kindOf(callee: t.Node): AssertKind | undefined {
  const [module, ...keys] = originOf(callee) ?? [];
  const path = keys.filter((key) => key !== 'default').join('.');
  if (module !== undefined) {
    if (NODE_ASSERT.test(module))
      return /^(strict|ok|strict\.ok|)$/.test(path) ? 'library' : undefined;
    if (/^(node:)?console$|^power-assert$/.test(module)) return undefined;
    if (/^assert(\.ok|\.isOk)?$/.test(path)) return EXPORTS_ASSERT.test(module) ? 'library' : 'own';
    if (/^(ok)?$/.test(path) && /\/assert(\.\w+)?$/.test(module)) return 'own';
  }
  const name = isMember(callee) && keyName(callee) === 'ok' ? callee.object : callee;
  const isOwn = name.type === 'Identifier' && OWN_NAME.test(name.name);
  return isOwn && bindingOf(name)?.kind !== 'parameter' ? 'own' : undefined;
}

export interface AssertCall {
  call: t.CallExpression;
  kind: AssertKind;
}

/** In source order. */
export function findAssertCalls(file: SourceFile): AssertCall[] {
  const found = new Map<t.Node, AssertCall>();
  for (const mentions of file.names.values()) {
    for (const mention of mentions) {
      let callee = mention;
      const holder = parentOf(mention);
      if (isMember(holder) && holder.property === mention) callee = holder;
      if (parentOf(callee)?.type === 'SequenceExpression') callee = parentOf(callee)!;
      const call = parentOf(callee);
      if (call?.type !== 'CallExpression' || call.callee !== callee || !call.arguments.length)
        continue;
      const kind = call.arguments[0]!.type === 'SpreadElement' ? undefined : kindOf(callee);
      if (kind) found.set(call, { call, kind });
    }
  }
  return [...found.values()].sort((a, b) => a.call.start! - b.call.start!);
}
