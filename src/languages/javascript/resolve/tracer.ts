import type * as t from '@babel/types';
import { SourceError } from '../../../model/errors';
import { hasName } from '../dialects';
import { CHAI_MODULE } from '../dialects/chai';
import { DENO_MODULE, deno } from '../dialects/deno';
import { NODE_MODULE } from '../dialects/node';
import { nose } from '../dialects/nose';
import { UNRELATED, isModule, opaque, opaqueModule, type Value } from '../meaning/values';
import { lookup, type Binding } from '../syntax/bindings';
import {
  ancestor,
  isCall,
  isClass,
  isFunction,
  isMember,
  keyName,
  loadedModule,
  parentOf,
  specifierName,
  unwrap,
} from '../syntax/nodes';
import { isDeclarationFile } from '../syntax/parse';
import type { SourceFile } from '../syntax/source-file';
import { exportsOf, type ExportSource } from './exports';
import { involvesLoad, receivesModules } from './indirect-loads';
import type { Workspace } from './workspace';

export const GLOBAL_OBJECTS = ['globalThis', 'global', 'window', 'self'];
export const TOOLS_MODULE = 'nose2assert/tools';
export const UTIL_MODULE = /^(node:)?util$/;

/** Modules whose meaning we know better from a table than from their code. */
export const isKnownModule = (module: string): boolean =>
  module === TOOLS_MODULE ||
  [NODE_MODULE, CHAI_MODULE, DENO_MODULE, UTIL_MODULE].some((pattern) => pattern.test(module));

/** Of an unknown module's members, only these are taken for helpers, or for the way to one. */
const mayLeadToHelper = (name: string): boolean =>
  /^(assert.+|default|tools)$/.test(name) || hasName(nose, name);

const MAX_STEPS = 2000;

/** Follows one expression through variables, properties and modules to what it stands for. */
export class Tracer {
  /** Every name that the value itself went by, the nearest first. */
  names: string[] = [];
  private steps = 0;
  private readonly following = new Set<unknown>();

  constructor(private readonly workspace: Workspace) {}

  trace(file: SourceFile, expression: t.Node): Value {
    const node = unwrap(expression);
    if (++this.steps > MAX_STEPS || this.following.has(node)) return opaque(file, node);
    this.following.add(node);
    const value = this.traceNode(file, node);
    this.following.delete(node);
    return value;
  }

  /** A property of a value, or nothing when it surely has none. */
  member(owner: Value, name: string): Value | undefined {
    switch (owner.kind) {
      case 'module':
        return this.exported(owner.file, name);
      case 'object':
        return this.property(owner.file, owner.node, name);
      case 'class':
      case 'instance':
        return this.classMember(owner, name);
      case 'external':
        return { ...owner, path: [...owner.path, name] };
      case 'global':
        return {
          kind: 'global',
          path: !owner.path.length && GLOBAL_OBJECTS.includes(name) ? [] : [...owner.path, name],
        };
      case 'opaque':
        return owner;
      default:
        return undefined;
    }
  }

  /** Traces the object that holds a value, whose names are not the value's. */
  owner(file: SourceFile, node: t.Node): Value {
    return this.aside(() => this.trace(file, node));
  }

  private aside<Result>(work: () => Result): Result {
    const { names } = this;
    this.names = [];
    const result = work();
    this.names = names;
    return result;
  }

  private traceNode(file: SourceFile, node: t.Node): Value {
    const module = loadedModule(node);
    if (module !== undefined) return this.load(file, module, node.type === 'CallExpression');
    if (isFunction(node)) return { kind: 'function', file, node };
    if (isClass(node)) return { kind: 'class', file, node };
    if (isMember(node)) return this.read(file, this.owner(file, node.object), keyName(node));
    switch (node.type) {
      case 'ExportSpecifier': {
        const { source } = parentOf(node) as t.ExportNamedDeclaration;
        return this.importName(file, source!.value, specifierName(node.local));
      }
      case 'Identifier': {
        this.names.push(node.name);
        const binding = lookup(node.name, node);
        return binding
          ? this.traceBinding(file, binding)
          : this.member({ kind: 'global', path: [] }, node.name)!;
      }
      case 'ThisExpression':
        return this.traceThis(file, node);
      case 'ObjectExpression':
        return { kind: 'object', file, node };
      case 'SequenceExpression':
        return this.trace(file, node.expressions.at(-1)!);
      case 'AssignmentExpression':
        return node.operator === '=' ? this.trace(file, node.right) : opaque(file, node);
      case 'NewExpression':
      case 'ArrayExpression':
        return UNRELATED;
      default:
        if (involvesLoad(node)) return opaqueModule(file, node);
        return node.type.endsWith('Literal') ? UNRELATED : opaque(file, node);
    }
  }

  private read(file: SourceFile, owner: Value, name: string | undefined): Value {
    if (name === undefined) return UNRELATED;
    const isLocalObject = owner.kind === 'opaque' && owner.location.file === file.path;
    if (isLocalObject && !(owner.isModule && mayLeadToHelper(name))) return UNRELATED;
    this.names.push(name);
    const value = this.member(owner, name);
    if (value && (value !== UNRELATED || !name.startsWith('assert'))) return value;
    // The module is there, so the helper comes from it in some way that we cannot follow.
    const isElsewhere =
      (owner.kind === 'module' || owner.kind === 'object') && owner.file.path !== file.path;
    return isElsewhere ? opaque(owner.file, owner.file.program) : UNRELATED;
  }

  private load(file: SourceFile, module: string, isRequire: boolean): Value {
    const loaded = isKnownModule(module) ? undefined : this.workspace.openImport(module, file);
    if (loaded instanceof SourceError) {
      return {
        kind: 'opaque',
        location: { file: loaded.file, line: 1, column: 1, ...loaded.position },
      };
    }
    if (!loaded || isDeclarationFile(loaded.path))
      return { kind: 'external', module, path: [], typings: loaded };
    const { whole, named, merged } = exportsOf(loaded);
    const isOneValue = isRequire && whole.length === 1 && !named.size && !merged.length;
    return isOneValue ? this.trace(loaded, whole[0]!) : { kind: 'module', file: loaded };
  }

  private importName(file: SourceFile, module: string, name: string | undefined): Value {
    const namespace = this.aside(() => this.load(file, module, false));
    return name === undefined ? namespace : this.read(file, namespace, name);
  }

  private traceBinding(file: SourceFile, binding: Binding): Value {
    const { declaration } = binding;
    if (binding.kind === 'parameter') return this.traceParameter(file, binding);
    if (binding.kind === 'other') return opaque(file, binding.id);
    if (!binding.isConstant) return this.traceAssignedOnce(file, binding);
    switch (declaration.type) {
      case 'ImportSpecifier':
      case 'ImportDefaultSpecifier':
      case 'ImportNamespaceSpecifier': {
        const name =
          declaration.type === 'ImportSpecifier' ? specifierName(declaration.imported) : undefined;
        const { source } = parentOf(declaration) as t.ImportDeclaration;
        return this.importName(
          file,
          source.value,
          declaration.type === 'ImportDefaultSpecifier' ? 'default' : name,
        );
      }
      case 'TSImportEqualsDeclaration': {
        const target = declaration.moduleReference;
        return target.type === 'TSExternalModuleReference'
          ? this.load(file, target.expression.value, true)
          : opaque(file, target);
      }
      case 'VariableDeclarator':
        return declaration.init ? this.tracePattern(file, binding.id) : UNRELATED;
      default:
        return this.trace(file, declaration);
    }
  }

  /** `let helper; helper = …` has one definition too. */
  private traceAssignedOnce(
    file: SourceFile,
    { declaration, writes, redeclared, id }: Binding,
  ): Value {
    const startsEmpty = declaration.type === 'VariableDeclarator' && !declaration.init;
    if (startsEmpty && writes.length === 1 && !redeclared)
      return this.tracePattern(file, writes[0]!);
    const values = [
      (declaration as t.VariableDeclarator).init,
      ...writes.map((write) => (parentOf(write) as t.AssignmentExpression).right),
    ];
    return values.some((value) => value && involvesLoad(value))
      ? opaqueModule(file, id)
      : opaque(file, id);
  }

  /** What a name on the left of `=`, perhaps inside `{ … }`, is given. */
  private tracePattern(file: SourceFile, target: t.Node): Value {
    const parent = parentOf(target)!;
    if (parent.type === 'VariableDeclarator')
      return parent.init ? this.trace(file, parent.init) : UNRELATED;
    if (parent.type === 'AssignmentExpression') return this.trace(file, parent);
    if (receivesModules(parent)) return opaqueModule(file, target);
    // A default may apply instead, but the property's name still makes this worth a report.
    if (parent.type === 'AssignmentPattern') this.tracePattern(file, parent);
    if (parent.type === 'RestElement' || parent.type === 'ArrayPattern') {
      const pattern = parent.type === 'RestElement' ? parentOf(parent)! : parent;
      const whole = this.aside(() => this.tracePattern(file, pattern));
      if (isModule(whole)) return opaqueModule(file, target);
    }
    if (parent.type !== 'ObjectProperty') return opaque(file, target);
    const owner = this.aside(() => this.tracePattern(file, parentOf(parent)!));
    const value = this.read(file, owner, keyName(parent));
    return value === UNRELATED && owner.kind === 'opaque' ? owner : value;
  }

  /** Only a module loader, or `(function (root) { … })(this)`, says what a parameter is. */
  private traceParameter(file: SourceFile, { declaration, id, isConstant }: Binding): Value {
    if (receivesModules(declaration)) return this.tracePattern(file, id);
    const call = parentOf(declaration);
    if (!isConstant || !isFunction(declaration) || !isCall(call) || call.callee !== declaration)
      return UNRELATED;
    const argument = call.arguments[declaration.params.indexOf(id)];
    const value = argument && this.owner(file, argument);
    return value?.kind === 'global' && !value.path.length ? value : UNRELATED;
  }

  private traceThis(file: SourceFile, node: t.Node): Value {
    const owner = ancestor(
      node,
      (up) =>
        (isFunction(up) && up.type !== 'ArrowFunctionExpression') || up.type === 'ClassProperty',
    );
    if (!owner) return file.isClassicScript ? { kind: 'global', path: [] } : UNRELATED;
    const body = parentOf(owner)!;
    if (body.type !== 'ClassBody') return UNRELATED;
    return {
      kind: (owner as t.ClassMethod).static ? 'class' : 'instance',
      file,
      node: parentOf(body) as t.Class,
    };
  }

  private traceExport(file: SourceFile, source: ExportSource): Value {
    if (!('type' in source)) return this.importName(file, source.module, source.name);
    const declared =
      source.type === 'FunctionDeclaration' && source.id && lookup(source.id.name, file.program);
    if (!declared) return this.trace(file, source);
    this.names.push(declared.name);
    return this.traceBinding(file, declared);
  }

  private exported(file: SourceFile, name: string): Value | undefined {
    const key = `${file.path}\0${name}`;
    if (this.following.has(key)) return undefined;
    this.following.add(key);
    const value = this.findExport(file, name);
    this.following.delete(key);
    return value;
  }

  private findExport(file: SourceFile, name: string): Value | undefined {
    const { named, starred, whole, merged } = exportsOf(file);
    const sources = named.get(name);
    if (sources)
      return sources.length === 1
        ? this.traceExport(file, sources[0]!)
        : opaque(file, file.program);
    if (whole.length > 1) return opaque(file, whole[0]!);
    if (name === 'default') {
      if (whole[0]) return this.trace(file, whole[0]);
      return file.usesCommonJs ? { kind: 'module', file } : undefined;
    }
    const owners = [
      ...[...merged]
        .reverse()
        .concat(whole)
        .map((node) => this.owner(file, node)),
      ...starred.map((module) => this.aside(() => this.load(file, module, false))),
    ];
    // A module that we cannot read seems to have every name, so it answers last.
    const rank = (owner: Value): number => {
      if (owner.kind !== 'external') return Number(owner.kind === 'opaque');
      if (!isKnownModule(owner.module)) return 2;
      return DENO_MODULE.test(owner.module) && hasName(deno, name) ? 0 : 3;
    };
    for (const owner of owners.sort((a, b) => rank(a) - rank(b))) {
      const value = this.member(owner, name);
      if (value) return value;
    }
    return undefined;
  }

  private property(file: SourceFile, object: t.ObjectExpression, name: string): Value | undefined {
    for (const property of [...object.properties].reverse()) {
      if (property.type === 'SpreadElement') {
        const value = this.member(this.owner(file, property.argument), name);
        if (value) return value;
      } else if (keyName(property) === name) {
        if (property.type === 'ObjectProperty') return this.trace(file, property.value);
        return property.kind === 'method'
          ? { kind: 'function', file, node: property }
          : opaque(file, property);
      }
    }
    return undefined;
  }

  private classMember(
    { kind, file, node }: Extract<Value, { node: t.Class }>,
    name: string,
  ): Value | undefined {
    for (const member of node.body.body) {
      if (member.type !== 'ClassMethod' && member.type !== 'ClassProperty') continue;
      if (keyName(member) !== name || Boolean(member.static) !== (kind === 'class')) continue;
      if (member.type === 'ClassProperty')
        return member.value ? this.trace(file, member.value) : undefined;
      return member.kind === 'method'
        ? { kind: 'function', file, node: member }
        : opaque(file, member);
    }
    const base =
      node.superClass && ++this.steps < MAX_STEPS ? this.owner(file, node.superClass) : undefined;
    return base?.kind === 'class' ? this.classMember({ ...base, kind }, name) : undefined;
  }
}
