// Which `assert` a converted call uses: one that the file has, or one to import.
import type * as t from '@babel/types';
import { cached } from '../../../model/collections';
import type { Options } from '../../../model/options';
import { Refusal } from '../../../model/reasons';
import { DIALECTS, hasName } from '../dialects';
import { CHAI_MODULE } from '../dialects/chai';
import { DENO_MODULE } from '../dialects/deno';
import { NODE_MODULE, nodeMethod } from '../dialects/node';
import type { Helpers } from '../resolve/helpers';
import { bindingOf, bindingsIn, lookup, type Binding } from '../syntax/bindings';
import { ancestor, contains, isNamed, parentOf, type Call } from '../syntax/nodes';
import type { SourceFile } from '../syntax/source-file';
import { isLoad, moduleOfDeclaration } from './placement';

/** Node's methods, Node's without the loose ones, or none that we can rely on. */
type Methods = 'node' | 'strict' | 'none';

export interface AssertImport {
  module: string;
  /** The export to take, when it is not the module itself. */
  imported?: string;
  name: string;
}

export interface AssertChoice {
  name: string;
  isNew: boolean;
}

interface Existing {
  methods: Methods;
  module?: string;
  /** The project's own `assert`, which must not be made to call itself. */
  definition?: t.Node;
}

const offers = (methods: Methods, method: string | undefined): boolean =>
  !method ||
  methods === 'node' ||
  (methods === 'strict' && !/^(equal|notEqual|deepEqual|notDeepEqual)$/.test(method));

/** Reused last, so that converting call by call ends with the same names as converting at once. */
const SPARE_NAMES = ['nodeAssert', 'rawAssert'];

export const canonical = (module: string | undefined): string | undefined =>
  module?.replace(/^node:/, '');

/** Whether the variable has its value by the time the call runs. */
export function isInitialisedAt(binding: Binding, call: t.Node): boolean {
  if (binding.declaration.type.startsWith('Import') || binding.kind === 'function') return true;
  const statement =
    binding.declaration.type === 'VariableDeclarator'
      ? parentOf(binding.declaration)!
      : binding.declaration;
  const holder =
    parentOf(statement)?.type === 'ExportNamedDeclaration' ? parentOf(statement)! : statement;
  if (
    parentOf(holder) !== binding.scope ||
    !('body' in binding.scope) ||
    !Array.isArray(binding.scope.body)
  )
    return false;
  const siblings = binding.scope.body as t.Node[];
  const runsNothing = (node: t.Node): boolean =>
    isLoad(node) || node.type === 'FunctionDeclaration';
  const firstToRun = siblings.find((node) => node === holder || !runsNothing(node));
  if (firstToRun === holder && !contains(holder, call)) return true;
  // A function declaration is hoisted, so code above the variable can call it.
  const isHoisted = ancestor(
    call,
    (up) => up.type === 'FunctionDeclaration' && parentOf(up) === binding.scope,
  );
  return call.start! >= holder.end! && !isHoisted;
}

/** A name that can be declared at the top of the file and then used at each of the calls. */
export function freeName(file: SourceFile, preferred: string[], calls: readonly t.Node[]): string {
  const isFree = (name: string): boolean =>
    !file.names.has(name) ||
    (!lookup(name, file.program) &&
      !file.globalUses(name).length &&
      !file.names.get(name)!.some((node) => parentOf(node)?.type === 'TSDeclareFunction') &&
      calls.every((call) => !lookup(name, call)));
  let name = preferred.find(isFree);
  for (let suffix = 2; !name; suffix++) name = [`${preferred[0]}${suffix}`].find(isFree);
  return name;
}

export class AssertBindings {
  private readonly candidates: string[];
  private readonly existing = new Map<Binding, Existing | undefined>();
  #addition?: AssertImport;

  constructor(
    private readonly file: SourceFile,
    private readonly options: Options,
    private readonly helpers: Helpers,
    private readonly calls: readonly Call[],
    private readonly allowsDefaultImport: boolean,
  ) {
    const loaded = [...bindingsIn(file.program).values()].filter(({ declaration, name }) => {
      if (hasName(DIALECTS.nose, name)) return false;
      const module = moduleOfDeclaration(declaration);
      return (
        module !== undefined &&
        (NODE_MODULE.test(module) || CHAI_MODULE.test(module) || module === options.assertModule)
      );
    });
    this.candidates = options.assertName
      ? [options.assertName]
      : [...new Set([...loaded.map(({ name }) => name), 'assert'])].sort(
          (a, b) => Number(SPARE_NAMES.includes(a)) - Number(SPARE_NAMES.includes(b)),
        );
  }

  /** The import to add for every choice that `isNew`. */
  get addition(): AssertImport {
    if (this.#addition) return this.#addition;
    const { assertModule: module = 'node:assert', assertName } = this.options;
    const isNode = NODE_MODULE.test(module);
    const imported =
      CHAI_MODULE.test(module) ||
      DENO_MODULE.test(module) ||
      (!isNode && this.helpers.exportsAssert(module))
        ? 'assert'
        : isNode && !this.allowsDefaultImport
          ? 'strict'
          : undefined;
    const name = freeName(
      this.file,
      assertName ? [assertName] : ['assert', SPARE_NAMES[isNode ? 0 : 1]!],
      this.calls,
    );
    return (this.#addition = { module, imported, name });
  }

  choose(call: Call, method: string | undefined, hasMessage: boolean): AssertChoice | Refusal {
    const { assertModule, assertName = 'assert' } = this.options;
    for (const name of this.candidates) {
      const binding = lookup(name, call);
      const found = binding && cached(this.existing, binding, () => this.examine(binding));
      if (!found || !offers(found.methods, method) || !isInitialisedAt(binding, call)) continue;
      if (!this.isFromChosenModule(found)) continue;
      if (
        !found.definition ||
        this.suitsOwnAssert(found.definition as t.Function, call, hasMessage)
      )
        return { name, isNew: false };
    }
    if (assertModule === 'none') {
      if (method) return new Refusal('missing-method', { detail: method });
      // A script may define the very function that the user named.
      const binding = lookup(assertName, call);
      const isUsable =
        !binding || (binding.scope === this.file.program && !contains(binding.declaration, call));
      return isUsable
        ? { name: assertName, isNew: false }
        : new Refusal('shadowed', { detail: assertName });
    }
    const { module, imported, name } = this.addition;
    const methods = !NODE_MODULE.test(module)
      ? 'none'
      : nodeMethod(module, imported ? [imported] : []).isStrict
        ? 'strict'
        : 'node';
    return offers(methods, method)
      ? { name, isNew: true }
      : new Refusal('missing-method', { detail: method });
  }

  private isFromChosenModule({ module, definition }: Existing): boolean {
    const { assertModule } = this.options;
    if (!assertModule || assertModule === 'none' || canonical(module) === canonical(assertModule))
      return true;
    return definition !== undefined && this.helpers.isThisFile(assertModule);
  }

  private suitsOwnAssert(definition: t.Function, call: Call, hasMessage: boolean): boolean {
    if (ancestor(call, (up) => up === definition)) return false;
    if (!this.file.isTypeScript) return true;
    const [condition, message] = definition.params as (
      t.Identifier | t.AssignmentPattern | undefined
    )[];
    const annotation = (condition?.typeAnnotation as t.TSTypeAnnotation | undefined)?.typeAnnotation
      .type;
    const isOptional = message?.type === 'AssignmentPattern' || message?.optional === true;
    const narrows =
      (definition.returnType as t.TSTypeAnnotation | undefined)?.typeAnnotation.type ===
      'TSTypePredicate';
    return (
      narrows && /^TS(Unknown|Any)Keyword$/.test(annotation ?? '') && (isOptional || hasMessage)
    );
  }

  private examine(binding: Binding): Existing | undefined {
    const { declaration, id } = binding;
    const statement = parentOf(declaration) as t.ImportDeclaration;
    const isType =
      statement.importKind === 'type' || (declaration as t.ImportSpecifier).importKind === 'type';
    if (
      isType ||
      !binding.isConstant ||
      declaration.type === 'ImportNamespaceSpecifier' ||
      bindingOf(id) !== binding
    )
      return undefined;
    const value = this.helpers.valueOf(id);
    const source = moduleOfDeclaration(declaration);
    // TypeScript takes an assertion only from a name whose type is declared.
    const isInferred =
      this.file.isTypeScript &&
      binding.kind === 'variable' &&
      !id.typeAnnotation &&
      source === undefined;
    const isNamespace = binding.constantValue?.type === 'AwaitExpression';
    if (isInferred || isNamespace) return undefined;
    if (value.kind === 'external') {
      const { module, path } = value;
      if (NODE_MODULE.test(module)) {
        const { name, isStrict } = nodeMethod(module, path);
        return name === 'ok' && !path.includes('ok')
          ? { module, methods: isStrict ? 'strict' : 'node' }
          : undefined;
      }
      const isLibrary =
        (CHAI_MODULE.test(module) || DENO_MODULE.test(module)) && path.at(-1) === 'assert';
      return isLibrary ||
        (module === this.options.assertModule && path.every((key) => key === 'default'))
        ? { module, methods: 'none' }
        : undefined;
    }
    if (
      source !== undefined &&
      source === this.options.assertModule &&
      binding.name === (this.options.assertName ?? 'assert')
    )
      return { module: source, methods: 'none' };
    const answer =
      value.kind === 'function' ? this.helpers.answers.forCallee(this.file, id) : undefined;
    if (!answer?.definition || answer.delegates || answer.meaning instanceof Refusal)
      return undefined;
    const { condition, params, messageAt, returns } = answer.meaning;
    const isPlain = isNamed(condition, params[0]!) && messageAt === 1 && !returns;
    return isPlain ? { methods: 'none', definition: answer.definition.node } : undefined;
  }
}
