// Whether something that exists already is a raw `assert`, and which methods it has.
import type * as t from '@babel/types';
import { Refusal } from '../../../model/reasons';
import { CHAI_MODULE } from '../dialects/chai';
import { DENO_MODULE } from '../dialects/deno';
import { NODE_MODULE, nodeMethod } from '../dialects/node';
import type { Value } from '../meaning/values';
import { bindingOf, type Binding } from '../syntax/bindings';
import { isNamed } from '../syntax/nodes';
import type { SourceFile } from '../syntax/source-file';
import { isSameCode, localAssert } from './functions';
import { isTypeOnly, moduleOfDeclaration } from './loads';
import type { Setting } from './setting';

/** Node's methods, Node's without the loose ones, or none that we can rely on. */
export type Methods = 'node' | 'strict' | 'none';

export interface RawAssert {
  methods: Methods;
  module?: string;
  /** The project's own `assert`, which must not be made to call itself. */
  definition?: t.Function;
}

export const offers = (methods: Methods, method: string | undefined): boolean =>
  !method ||
  methods === 'node' ||
  (methods === 'strict' && !/^(equal|notEqual|deepEqual|notDeepEqual)$/.test(method));

export const methodsOf = (module: string, path: string[]): Methods =>
  !NODE_MODULE.test(module) ? 'none' : nodeMethod(module, path).isStrict ? 'strict' : 'node';

/** Whether a variable is the function that we add to files that cannot import one. */
export const isLocalAssert = (file: SourceFile, binding: Binding): boolean =>
  binding.kind === 'function' &&
  binding.isConstant &&
  isSameCode(file.slice(binding.declaration), localAssert(binding.name, file.isTypeScript));

/** TypeScript must accept any condition, narrow by it, and do without a message if there is none. */
export function typeChecksAsAssert(definition: t.Function, hasMessage: boolean): boolean {
  const [condition, message] = definition.params as (
    t.Identifier | t.AssignmentPattern | undefined
  )[];
  const annotation = (condition?.typeAnnotation as t.TSTypeAnnotation | undefined)?.typeAnnotation
    .type;
  const isOptional = message?.type === 'AssignmentPattern' || message?.optional === true;
  const narrows =
    (definition.returnType as t.TSTypeAnnotation | undefined)?.typeAnnotation.type ===
    'TSTypePredicate';
  return narrows && /^TS(Unknown|Any)Keyword$/.test(annotation ?? '') && (isOptional || hasMessage);
}

export function rawAssertOf(
  value: Value | undefined,
  { options, helpers, workspace, file }: Setting,
): RawAssert | undefined {
  if (value?.kind === 'external') {
    const { module, path } = value;
    if (NODE_MODULE.test(module)) {
      const isWhole = nodeMethod(module, path).name === 'ok' && !path.includes('ok');
      return isWhole ? { module, methods: methodsOf(module, path) } : undefined;
    }
    const real = workspace.host.unalias?.(module, file.path) ?? module;
    const isLibrary =
      (CHAI_MODULE.test(module) || DENO_MODULE.test(module) || DENO_MODULE.test(real)) &&
      path.at(-1) === 'assert';
    const isChosen = module === options.assertModule && path.every((key) => key === 'default');
    return isLibrary || isChosen ? { module, methods: 'none' } : undefined;
  }
  if (value?.kind !== 'function') return undefined;
  const answer = helpers.answers.forValue(file, value, ['assert']);
  if (!answer?.definition || answer.delegates || answer.meaning instanceof Refusal)
    return undefined;
  const { condition, params, messageAt, returns } = answer.meaning;
  const throws = answer.origin.kind !== 'definition' || !answer.origin.hardened;
  const isPlain = throws && isNamed(condition, params[0]!) && messageAt === 1 && !returns;
  return isPlain ? { methods: 'none', definition: answer.definition.node } : undefined;
}

/** `home` is the file that has the variable. */
export function rawAssertIn(
  home: SourceFile,
  binding: Binding,
  setting: Setting,
): RawAssert | undefined {
  const { declaration, id } = binding;
  const { assertModule, assertName = 'assert' } = setting.options;
  if (isLocalAssert(home, binding))
    return { methods: 'none', definition: declaration as t.Function };
  const isNamespace =
    declaration.type === 'ImportNamespaceSpecifier' ||
    binding.constantValue?.type === 'AwaitExpression';
  if (isTypeOnly(binding) || !binding.isConstant || isNamespace || bindingOf(id) !== binding)
    return undefined;
  const source = moduleOfDeclaration(declaration);
  // TypeScript takes an assertion only from a name whose type is declared.
  if (
    home.isTypeScript &&
    binding.kind === 'variable' &&
    !id.typeAnnotation &&
    source === undefined
  )
    return undefined;
  const value = setting.helpers.answers.trace(home, id).value;
  const isChosen = source !== undefined && source === assertModule && binding.name === assertName;
  return isChosen && value.kind !== 'external'
    ? { module: source, methods: 'none' }
    : rawAssertOf(value, setting);
}
