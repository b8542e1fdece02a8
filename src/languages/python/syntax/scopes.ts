// Python's scopes, the bindings in each, and every place where a name is read.
import { cached } from '../../../model/collections';
import type { Node } from './tree';

export interface Binding {
  /** `*` for a star import. */
  name: string;
  kind: 'import' | 'function' | 'class' | 'parameter' | 'assignment' | 'other';
  /** An import's item, a function or class definition, or else the identifier. */
  node: Node;
  /** The scope whose code makes the binding. After `global` or `nonlocal`, another scope has it. */
  madeIn: Scope;
  /** Of an import, as written: `a.b`, `.helpers`, `..`. */
  module?: string;
  /** The name after `from … import`. A plain `import a.b` has none. */
  imported?: string;
  /** Of `name = value`. */
  value?: Node;
}

export class Scope {
  /** In source order. Star imports are under `*`. */
  readonly bindings = new Map<string, Binding[]>();
  readonly declared = new Map<string, 'global' | 'nonlocal'>();

  constructor(
    readonly kind: 'module' | 'function' | 'class' | 'lambda' | 'comprehension',
    readonly node: Node,
    readonly parent?: Scope,
  ) {}

  get module(): Scope {
    return this.parent?.module ?? this;
  }

  /** The scope in which code of this one looks the name up first. Built-ins belong to the module. */
  ownerOf(name: string): Scope {
    const declared = this.declared.get(name);
    if (declared === 'global' || !this.parent) return this.module;
    return !declared && this.bindings.has(name) ? this : this.enclosing.ownerOf(name);
  }

  /** The next scope whose names can be seen from here, which is never a class. */
  get enclosing(): Scope {
    const { parent = this } = this;
    return parent.kind === 'class' ? parent.enclosing : parent;
  }
}

const COMPREHENSION = /_comprehension$|^generator_expression$/;
const TARGET_LIST =
  /^(pattern_list|expression_list|(tuple|list)(_pattern)?|parenthesized_expression|(list|dictionary)_splat(_pattern)?|as_pattern_target)$/;

export class Scopes {
  readonly module: Scope;
  /** Identifiers that are read, by name. */
  readonly references = new Map<string, Node[]>();
  /** `attribute` nodes, by the name after the dot. */
  readonly attributes = new Map<string, Node[]>();
  readonly imports: Binding[] = [];
  private readonly ofReference = new Map<Node, Scope>();
  private readonly ofNode = new Map<Node, Scope>();
  private readonly redirected: Binding[] = [];

  constructor(
    private readonly text: string,
    root: Node,
  ) {
    this.module = this.open('module', root);
    this.visitAll(root.children, this.module);
    for (const binding of this.redirected)
      cached(binding.madeIn.ownerOf(binding.name).bindings, binding.name, () => []).push(binding);
  }

  get all(): Scope[] {
    return [...this.ofNode.values()];
  }

  /** The scope that a function, class, lambda or comprehension makes. */
  madeBy(node: Node): Scope | undefined {
    return this.ofNode.get(node);
  }

  /** The scope in which the node is evaluated. */
  at(node: Node): Scope {
    const known = this.ofReference.get(node);
    if (known) return known;
    for (let inner = node; inner.parent; inner = inner.parent) {
      const scope = this.ofNode.get(inner.parent);
      if (scope && (inner.field === 'body' || scope.kind === 'comprehension')) return scope;
    }
    return this.module;
  }

  private open(kind: Scope['kind'], node: Node, parent?: Scope): Scope {
    const scope = new Scope(kind, node, parent);
    this.ofNode.set(node, scope);
    return scope;
  }

  private textOf(node: Node): string {
    return this.text.slice(node.start, node.end);
  }

  private add(binding: Binding): void {
    const { name, madeIn } = binding;
    if (madeIn.parent && madeIn.declared.has(name)) this.redirected.push(binding);
    else cached(madeIn.bindings, name, () => []).push(binding);
  }

  private bind(node: Node, madeIn: Scope, kind: Binding['kind'] = 'other', value?: Node): void {
    if (node.type === 'identifier' || (node.type === 'as_pattern_target' && !node.children.length))
      this.add({ name: this.textOf(node), kind, node, madeIn, value });
    else if (!TARGET_LIST.test(node.type)) this.visit(node, madeIn);
    else
      for (const child of node.children)
        this.bind(child, madeIn, kind === 'parameter' ? kind : 'other');
  }

  private visitAll(nodes: readonly Node[], scope: Scope): void {
    for (const node of nodes) this.visit(node, scope);
  }

  private visit(node: Node, scope: Scope): void {
    const { children } = node;
    switch (node.type) {
      case 'identifier':
        this.ofReference.set(node, scope);
        return void cached(this.references, this.textOf(node), () => []).push(node);
      case 'attribute':
        cached(this.attributes, this.textOf(children[1]!), () => []).push(node);
        return this.visit(children[0]!, scope);
      case 'keyword_argument':
        return this.visit(children[1]!, scope);
      case 'assignment': {
        let value = node.child('right');
        while (value?.type === 'assignment') value = value.child('right');
        this.visitAll(children.slice(1), scope);
        return this.bind(children[0]!, scope, value ? 'assignment' : 'other', value);
      }
      case 'augmented_assignment':
      case 'delete_statement':
        this.visitAll(children, scope);
        return this.bindNamesOnly(children[0]!, scope);
      case 'for_statement':
        this.bind(children[0]!, scope);
        return this.visitAll(children.slice(1), scope);
      case 'as_pattern_target':
        return this.bind(node, scope);
      case 'except_clause':
        // Python 2's `except Error, name`.
        return children.forEach((child, index) =>
          index && child.type === 'identifier' ? this.bind(child, scope) : this.visit(child, scope),
        );
      case 'named_expression': {
        let owner = scope;
        while (owner.kind === 'comprehension') owner = owner.parent!;
        this.bind(children[0]!, owner);
        return this.visit(children[1]!, scope);
      }
      case 'global_statement':
      case 'nonlocal_statement':
        for (const name of children)
          scope.declared.set(this.textOf(name), node.type[0] === 'g' ? 'global' : 'nonlocal');
        return;
      case 'import_statement':
      case 'import_from_statement':
      case 'future_import_statement':
        return this.visitImport(node, scope);
      case 'function_definition':
      case 'class_definition':
      case 'lambda':
        return this.visitDefinition(node, scope);
      case 'case_pattern':
        return this.visitPattern(node, scope);
      default:
        if (!children.length) return;
        if (COMPREHENSION.test(node.type)) return this.visitComprehension(node, scope);
        this.visitAll(children, scope);
    }
  }

  private bindNamesOnly(target: Node, scope: Scope): void {
    if (target.type === 'identifier') this.bind(target, scope);
    else if (TARGET_LIST.test(target.type))
      for (const child of target.children) this.bindNamesOnly(child, scope);
  }

  private visitImport(statement: Node, madeIn: Scope): void {
    const pathOf = (node: Node): string => this.textOf(node).replace(/[\s\\]/g, '');
    const source = statement.child('module_name');
    const from =
      statement.type === 'future_import_statement' ? '__future__' : source && pathOf(source);
    for (const node of statement.children) {
      if (node === source) continue;
      const alias = node.child('alias');
      const path = pathOf(alias ? node.child('name')! : node);
      const name = alias ? this.textOf(alias) : path.split('.')[0]!;
      const origin = from ? { module: from, imported: path } : { module: path };
      const binding: Binding = { name, kind: 'import', node, madeIn, ...origin };
      this.imports.push(binding);
      this.add(binding);
    }
  }

  private visitDefinition(node: Node, outer: Scope): void {
    const kind = node.type === 'lambda' ? 'lambda' : node.type[0] === 'c' ? 'class' : 'function';
    const inner = this.open(kind, node, outer);
    for (const child of node.children) {
      if (child.field === 'body') this.visit(child, inner);
      else if (child.field === 'parameters') this.visitParameters(child, inner, outer);
      else if (child.field !== 'name') this.visit(child, outer);
      else if (kind !== 'lambda') this.add({ name: this.textOf(child), kind, node, madeIn: outer });
    }
  }

  private visitParameters(list: Node, inner: Scope, outer: Scope): void {
    for (const parameter of list.children) {
      const [name, ...rest] = /_parameter$/.test(parameter.type) ? parameter.children : [parameter];
      this.bind(name!, inner, 'parameter');
      this.visitAll(rest, outer);
    }
  }

  private visitComprehension(node: Node, outer: Scope): void {
    const inner = this.open('comprehension', node, outer);
    node.children.forEach((child, index) => {
      if (child.type !== 'for_in_clause') return this.visit(child, inner);
      this.bind(child.children[0]!, inner);
      this.visitAll(child.children.slice(1), index === 1 ? outer : inner);
    });
  }

  private visitPattern(node: Node, scope: Scope): void {
    const [first] = node.children;
    if (node.type === 'identifier') this.bind(node, scope);
    else if (node.type !== 'dotted_name')
      for (const child of node.children.slice(node.type === 'keyword_pattern' ? 1 : 0))
        this.visitPattern(child, scope);
    else if (node.children.length > 1 || node.parent!.type === 'class_pattern')
      this.visit(first!, scope);
    else this.bind(first!, scope);
  }
}
