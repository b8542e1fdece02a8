import type * as t from '@babel/types';
import {
  GLOBAL_OBJECT,
  UNRELATED,
  alternativesOf,
  oneOf,
  opaque,
  opaqueModule,
  type Value,
} from '../meaning/values';
import { lookup } from '../syntax/bindings';
import {
  dottedName,
  isClass,
  isFunction,
  isMember,
  keyName,
  loadedModule,
  parentOf,
  specifierName,
  stringValue,
  unwrap,
} from '../syntax/nodes';
import type { SourceFile } from '../syntax/source-file';
import { exportsOf, isExportsObject, type ExportSource } from './exports';
import { involvesLoad, requiredByPath } from './indirect-loads';
import { closureModule, namespaceOf, required } from './loading';
import { memberOf, type Place } from './members';
import { mayLeadToHelper } from './names';
import { contextMember } from './test-context';
import { traceBinding, traceThis } from './variables';
import type { Workspace } from './workspace';
import { invocationOf, resultsOf } from './wrappers';

const MAX_STEPS = 2000;

export interface TraceScope {
  /** Whether a module is worth parsing. What comes from any other is unrelated. */
  opens?(path: string): boolean;
  /** Parameters whose argument is known. */
  givens?: ReadonlyMap<t.Node, Value>;
}

/** Follows one expression through variables, properties and modules to what it stands for. */
export class Tracer {
  /** Every name that the value itself went by, the nearest first. */
  names: string[] = [];
  /** Its names beyond a choice, a factory or an assignment. */
  furtherNames: string[] = [];
  private steps = 0;
  private readonly following = new Set<unknown>();

  constructor(
    readonly workspace: Workspace,
    readonly scope: TraceScope = {},
  ) {}

  trace(file: SourceFile, expression: t.Node): Value {
    const node = unwrap(expression);
    return this.once(node, () => this.traceNode(file, node)) ?? opaque(file, node);
  }

  /** Nothing for work that leads back to itself, or goes on too long. */
  once(key: unknown, work: () => Value | undefined): Value | undefined {
    if (this.following.has(key)) return undefined;
    // What was cut short may be the very assignment that counts, so nodes turn opaque instead.
    if (++this.steps > MAX_STEPS && typeof key !== 'string') return undefined;
    this.following.add(key);
    const value = work();
    this.following.delete(key);
    return value;
  }

  get gaveUp(): boolean {
    return this.steps > MAX_STEPS;
  }

  /** A property of a value, or nothing when it surely has none. */
  member(owner: Value, name: string): Value | undefined {
    return memberOf(this, owner, name);
  }

  /** A module that is called stands for what it exports as a whole. */
  callee(file: SourceFile, node: t.Node): Value {
    const value = this.trace(file, node);
    const isCallable = value.kind === 'module' && exportsOf(value.file).whole.length > 0;
    return isCallable ? memberOf(this, value, 'default')! : value;
  }

  /** Traces the object that holds a value, whose names are not the value's. */
  owner(file: SourceFile, node: t.Node): Value {
    return this.aside(() => this.trace(file, node));
  }

  aside<Result>(work: () => Result): Result {
    const { names, furtherNames } = this;
    [this.names, this.furtherNames] = [[], []];
    const result = work();
    [this.names, this.furtherNames] = [names, furtherNames];
    return result;
  }

  further<Result>(work: () => Result): Result {
    const { names } = this;
    this.names = this.furtherNames;
    const result = work();
    this.names = names;
    return result;
  }

  read(at: Place, owner: Value, name: string | undefined): Value {
    if (name === undefined) return UNRELATED;
    const isLocalObject = owner.kind === 'opaque' && owner.location.file === at.file.path;
    if (isLocalObject && !(owner.isModule && mayLeadToHelper(name))) return UNRELATED;
    this.names.push(name);
    const value = memberOf(this, owner, name, at);
    if (value && (value !== UNRELATED || !mayLeadToHelper(name))) return value;
    // The module is there, so the helper comes from it in some way that we cannot follow.
    const isElsewhere =
      (owner.kind === 'module' || owner.kind === 'object') && owner.file.path !== at.file.path;
    return isElsewhere ? opaque(owner.file, owner.file.program) : UNRELATED;
  }

  importName(file: SourceFile, module: string, name: string): Value {
    return this.read({ file, node: file.program }, namespaceOf(this, file, module), name);
  }

  traceExport(file: SourceFile, source: ExportSource): Value {
    if (!('type' in source))
      return source.name === undefined
        ? namespaceOf(this, file, source.module)
        : this.importName(file, source.module, source.name);
    const declared =
      source.type === 'FunctionDeclaration' && source.id && lookup(source.id.name, file.program);
    if (!declared) return this.trace(file, source);
    this.names.push(declared.name);
    return traceBinding(this, file, declared);
  }

  private traceNode(file: SourceFile, node: t.Node): Value {
    const byPath = requiredByPath(node);
    // Such a module is the project's own, so no table stands in for it when it is missing.
    if (byPath && !this.workspace.host.resolve(byPath, file.path, 'require'))
      return opaqueModule(file, node);
    const module = loadedModule(node) ?? byPath;
    if (module !== undefined)
      return node.type === 'CallExpression'
        ? required(this, file, module)
        : namespaceOf(this, file, module, 'import');
    if (isFunction(node)) return { kind: 'function', file, node };
    if (isClass(node)) return { kind: 'class', file, node };
    if (isExportsObject(node)) return { kind: 'module', file };
    const at = { file, node };
    if (isMember(node))
      return (
        contextMember(this, file, node) ??
        this.read(at, this.owner(file, node.object), keyName(node))
      );
    const anyOf = (...nodes: t.Node[]): Value =>
      this.further(() => oneOf(nodes.map((one) => this.trace(file, one)))!);
    switch (node.type) {
      case 'ExportSpecifier': {
        const { source } = parentOf(node) as t.ExportNamedDeclaration;
        return this.importName(file, source!.value, specifierName(node.local));
      }
      case 'Identifier': {
        this.names.push(node.name);
        const binding = lookup(node.name, node);
        return binding
          ? traceBinding(this, file, binding, node)
          : memberOf(this, GLOBAL_OBJECT, node.name)!;
      }
      case 'TSQualifiedName':
        return this.read(at, this.owner(file, node.left), node.right.name);
      case 'TSModuleDeclaration':
        return node.declare ? opaque(file, node) : { kind: 'namespace', file, node };
      case 'ThisExpression':
        return traceThis(this, file, node);
      case 'ObjectExpression':
        return { kind: 'object', file, node };
      case 'SequenceExpression':
        return this.trace(file, node.expressions.at(-1)!);
      case 'AssignmentExpression':
        return /^(\|\||\?\?)?=$/.test(node.operator)
          ? this.trace(file, node.right)
          : opaque(file, node);
      case 'ConditionalExpression':
        return anyOf(node.consequent, node.alternate);
      case 'LogicalExpression':
        return node.operator === '&&' ? anyOf(node.right) : anyOf(node.left, node.right);
      case 'NewExpression':
        return this.instanceOf(this.owner(file, node.callee));
      case 'CallExpression':
        return (
          this.traceCall(file, node) ?? (involvesLoad(node) ? opaqueModule : opaque)(file, node)
        );
      case 'ArrayExpression':
        return UNRELATED;
      default:
        if (involvesLoad(node)) return opaqueModule(file, node);
        return node.type.endsWith('Literal') ? UNRELATED : opaque(file, node);
    }
  }

  private instanceOf(constructor: Value): Value {
    if (constructor.kind === 'class') return { ...constructor, kind: 'instance' };
    if (constructor.kind !== 'function') return UNRELATED;
    return resultsOf(constructor.node).length ? UNRELATED : { ...constructor, kind: 'prototype' };
  }

  private traceCall(file: SourceFile, call: t.CallExpression): Value | undefined {
    const callee = unwrap(call.callee);
    const [first] = call.arguments;
    const name = dottedName(callee);
    if (first && /^Object\.(freeze|seal|assign)$/.test(name ?? '')) return this.trace(file, first);
    // `T.same.bind(T)` is the method, as it is called on its own object.
    const method =
      isMember(callee) && keyName(callee) === 'bind' ? unwrap(callee.object) : undefined;
    const receiver = isMember(method) && call.arguments.length === 1 && dottedName(method.object);
    if (receiver && receiver === dottedName(first!)) return this.trace(file, method);
    const closureName = /^goog\.(require|module\.get)$/.test(name ?? '') && stringValue(first);
    if (closureName) return closureModule(this, file, closureName);
    if (/^Function\(.return this;?.\)$/.test(file.slice(callee).slice(0, 30))) return GLOBAL_OBJECT;
    const viaCall = isMember(callee) && invocationOf(callee.object)?.call === call;
    const factory = this.aside(() => this.callee(file, viaCall ? callee.object : callee));
    if (factory.kind !== 'function' || factory.node.async || factory.node.generator)
      return undefined;
    const result = this.resultOf(factory, call);
    const isSeen = result && alternativesOf(result).every(({ kind }) => kind !== 'unrelated');
    return isSeen ? result : undefined;
  }

  resultOf(factory: Extract<Value, { kind: 'function' }>, call: t.Node): Value | undefined {
    const { file, node } = factory;
    const values = this.further(() => resultsOf(node).map((one) => this.trace(file, one)));
    return oneOf(values.map((value) => ('node' in value ? { ...value, madeBy: call } : value)));
  }
}
