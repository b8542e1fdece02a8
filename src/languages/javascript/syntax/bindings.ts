import type * as t from '@babel/types';
import { attached } from '../../../model/attached';
import { cached } from '../../../model/collections';
import {
  ancestor,
  contains,
  enclosingBody,
  isCall,
  parentOf,
  stringValue,
  withWrappers,
} from './nodes';

export type BindingKind = 'import' | 'variable' | 'function' | 'class' | 'parameter' | 'other';

/** Every identifier of a file by name, in no particular role. `this` and `with` are listed under their names too. */
export type NameIndex = Map<string, t.Node[]>;

interface Scoped {
  bindings?: Map<string, Binding>;
}

/** A direct `eval`, which sees the variables around it. Its code is there when it is a literal. */
interface Evaluation {
  call: t.Node;
  code?: string;
}

const evaluations = attached<NameIndex, Evaluation[]>();

const evaluationsIn = (index: NameIndex): Evaluation[] =>
  cached(evaluations, index, () =>
    (index.get('eval') ?? []).flatMap((callee) => {
      const call = parentOf(withWrappers(callee));
      const isDirect = isCall(call) && call.callee === withWrappers(callee) && isGlobal(callee);
      return isDirect ? { call, code: stringValue(call.arguments[0]) } : [];
    }),
  );

export class Binding {
  /** The name in each later declaration in the same scope. */
  readonly redeclarations: t.Identifier[] = [];
  #references?: t.Node[];
  #writes?: t.Node[];

  constructor(
    readonly id: t.Identifier,
    readonly kind: BindingKind,
    /** The specifier, declarator, function or class that introduces the name. */
    readonly declaration: t.Node,
    readonly scope: t.Node,
    private readonly index: NameIndex,
  ) {}

  get name(): string {
    return this.id.name;
  }

  get references(): t.Node[] {
    if (!this.#references) this.#sortMentions();
    return (this.#references ??= []);
  }

  get writes(): t.Node[] {
    return (this.#writes ??= this.references.filter(isWriteTarget));
  }

  get redeclared(): boolean {
    return this.redeclarations.length > 0;
  }

  get isConstant(): boolean {
    if (this.meetsWith) return false;
    if (this.#isReadOnly) return true;
    return !this.redeclared && this.writes.length === 0 && !this.isSeenByEval;
  }

  /** Whether an `eval` may use or change it, so that `references` may not be all there are. */
  get isSeenByEval(): boolean {
    return this.#evaluated.length > 0;
  }

  /** Whether the literal code of an `eval` does more with the name than call it or read its properties. */
  get isRewrittenByEval(): boolean {
    if (this.#isReadOnly || !this.isSeenByEval) return false;
    const name = this.#pattern;
    const rewrite = new RegExp(`${name}(?!\\s*[(.])|function\\W+${name}`);
    return this.#evaluated.some(({ code }) => code !== undefined && rewrite.test(code));
  }

  #meetsWith?: boolean;
  /** Inside `with`, the name may stand for a property of its object instead. */
  get meetsWith(): boolean {
    if (!this.index.has('with')) return false;
    return (this.#meetsWith ??= [this.id, ...this.references].some((node) =>
      ancestor(
        node,
        (up) => up.type === 'WithStatement' && contains(up.body, node) && !contains(up, this.scope),
      ),
    ));
  }

  get #isReadOnly(): boolean {
    const statement = parentOf(this.declaration);
    return (
      (this.kind === 'import' && !this.redeclared) ||
      (statement?.type === 'VariableDeclaration' && statement.kind === 'const')
    );
  }

  get #pattern(): string {
    return `(?<![\\w$])${this.name.replaceAll('$', '\\$')}(?![\\w$])`;
  }

  #evaluations?: Evaluation[];
  get #evaluated(): Evaluation[] {
    if (!this.index.has('eval')) return [];
    return (this.#evaluations ??= evaluationsIn(this.index).filter(
      ({ call, code }) =>
        lookup(this.name, call) === this &&
        (code === undefined || /\\u|eval/.test(code) || new RegExp(this.#pattern).test(code)),
    ));
  }

  /** The value of `const name = value`, or of a variable that is never assigned again. */
  get constantValue(): t.Expression | undefined {
    const { declaration } = this;
    if (declaration.type !== 'VariableDeclarator' || declaration.id !== this.id) return undefined;
    return declaration.init && this.isConstant ? declaration.init : undefined;
  }

  #changesInClosure?: boolean;
  /** Whether calling a function can change the variable. */
  get changesInClosure(): boolean {
    if (this.#changesInClosure === undefined) {
      const home = enclosingBody(this.id);
      this.#changesInClosure =
        this.isSeenByEval ||
        this.meetsWith ||
        this.writes.some((write) => enclosingBody(write) !== home);
    }
    return this.#changesInClosure;
  }

  /** Serves all bindings of this name at once, so that a thousand `x` cost one pass. */
  #sortMentions(): void {
    const found = new Map<Binding, t.Node[]>();
    for (const node of this.index.get(this.name) ?? []) {
      const binding = isReference(node) ? lookup(this.name, node) : undefined;
      if (!binding) continue;
      if (!found.has(binding)) found.set(binding, []);
      if (node !== binding.id) found.get(binding)!.push(node);
    }
    for (const [binding, nodes] of found) binding.#references ??= nodes;
  }
}

export const bindingsIn = (scope: t.Node): Map<string, Binding> =>
  ((scope as Scoped).bindings ??= new Map());

/** The binding that `name` has at a node, or nothing for a global. */
export function lookup(name: string, at: t.Node): Binding | undefined {
  for (let node: t.Node | undefined = at; node; node = parentOf(node)) {
    const binding = (node as Scoped).bindings?.get(name);
    if (binding) return binding;
  }
  return undefined;
}

export const bindingOf = (node: t.Node): Binding | undefined =>
  node.type === 'Identifier' ? lookup(node.name, node) : undefined;

export const isGlobal = (node: t.Node): node is t.Identifier & { name: string } =>
  node.type === 'Identifier' && !lookup(node.name, node);

/** Whether an identifier stands for a variable or type, rather than a key or a label. */
export function isReference(node: t.Node): boolean {
  const parent = parentOf(node);
  if (!parent) return true;
  const fields = parent as unknown as Record<string, unknown>;
  if (fields.key === node || fields.property === node) return fields.computed === true;
  if (fields.label === node || fields.imported === node || fields.exported === node) return false;
  switch (parent.type) {
    case 'TSQualifiedName':
      return parent.left === node;
    case 'ExportSpecifier':
      return !(parentOf(parent) as t.ExportNamedDeclaration).source;
    case 'MetaProperty':
    case 'PrivateName':
    case 'JSXAttribute':
    case 'TSEnumMember':
    case 'TSDeclareFunction':
      return false;
    default:
      return true;
  }
}

export function isWriteTarget(reference: t.Node): boolean {
  const node = withWrappers(reference);
  const parent = parentOf(node);
  switch (parent?.type) {
    case 'AssignmentExpression':
    case 'AssignmentPattern':
    case 'ForInStatement':
    case 'ForOfStatement':
      return parent.left === node;
    case 'UpdateExpression':
    case 'ArrayPattern':
    case 'RestElement':
      return true;
    case 'ObjectProperty':
      return parent.value === node && parentOf(parent)?.type === 'ObjectPattern';
    default:
      return false;
  }
}
