// What a variable, a parameter or `this` may hold.
import type * as t from '@babel/types';
import {
  GLOBAL_OBJECT,
  UNRELATED,
  isModule,
  oneOf,
  opaque,
  opaqueModule,
  type Value,
} from '../meaning/values';
import { bindingOf, type Binding } from '../syntax/bindings';
import {
  ancestor,
  enclosingBody,
  isFunction,
  isMember,
  isNamed,
  keyName,
  parentOf,
  specifierName,
  withWrappers,
} from '../syntax/nodes';
import type { SourceFile } from '../syntax/source-file';
import { invocationsByRunner } from './handed-in';
import { receivesModules } from './indirect-loads';
import { amdModule, namespaceOf, required } from './loading';
import type { Tracer } from './tracer';
import { amdDependencies, invocationOf, invocationsOf } from './wrappers';

export function traceBinding(
  tracer: Tracer,
  file: SourceFile,
  binding: Binding,
  use?: t.Node,
): Value {
  const { declaration, id } = binding;
  if (binding.kind === 'parameter')
    return binding.writes.length ? UNRELATED : tracePattern(tracer, file, id);
  const isNamespace = declaration.type === 'TSModuleDeclaration' && !binding.redeclared;
  if ((binding.kind === 'other' && !isNamespace) || binding.isRewrittenByEval)
    return opaque(file, id);
  if (binding.redeclared || binding.writes.length)
    return traceReassigned(tracer, file, binding, use);
  switch (declaration.type) {
    case 'ImportSpecifier':
    case 'ImportDefaultSpecifier':
    case 'ImportNamespaceSpecifier': {
      const { source } = parentOf(declaration) as t.ImportDeclaration;
      if (declaration.type === 'ImportNamespaceSpecifier')
        return namespaceOf(tracer, file, source.value);
      const name = 'imported' in declaration ? specifierName(declaration.imported) : 'default';
      return tracer.importName(file, source.value, name);
    }
    case 'TSImportEqualsDeclaration': {
      const target = declaration.moduleReference;
      return target.type === 'TSExternalModuleReference'
        ? required(tracer, file, target.expression.value)
        : tracer.trace(file, target);
    }
    case 'VariableDeclarator':
      return declaration.init ? traceDeclared(tracer, file, binding) : UNRELATED;
    default:
      return tracer.trace(file, declaration);
  }
}

/** In a script, `var T = T || {}` goes on with what another script began. */
function traceDeclared(tracer: Tracer, file: SourceFile, binding: Binding): Value {
  const { init } = binding.declaration as t.VariableDeclarator;
  if (init?.type !== 'LogicalExpression' || !isNamed(init.left, binding.name))
    return tracePattern(tracer, file, binding.id);
  return oneOf([{ kind: 'global', path: [binding.name] }, tracer.trace(file, init.right)])!;
}

/** The assignment that a use sees, when all of them are plain statements of the body that holds the use. */
function reaching(targets: t.Node[], use: t.Node): t.Node | undefined {
  const body = enclosingBody(use);
  const statementOf = (node: t.Node): t.Node | undefined => {
    const holder = parentOf(node)!;
    const isPlain = /^(VariableDeclarator|AssignmentExpression)$/.test(holder.type);
    const statement = isPlain ? parentOf(holder)! : holder;
    const block = parentOf(statement)!;
    const isOnTop = block === body || block === (body as t.Function).body;
    return isOnTop && /^(Variable|Function)Declaration$|^ExpressionStatement$/.test(statement.type)
      ? statement
      : undefined;
  };
  if (!targets.every(statementOf)) return undefined;
  const timeOf = (target: t.Node): number =>
    parentOf(target)!.type === 'FunctionDeclaration' ? -1 : statementOf(target)!.end!;
  return targets
    .filter((target) => timeOf(target) <= use.start!)
    .sort((a, b) => timeOf(a) - timeOf(b))
    .at(-1);
}

function traceReassigned(tracer: Tracer, file: SourceFile, binding: Binding, use?: t.Node): Value {
  const targets = [...new Set([binding.id, ...binding.redeclarations, ...binding.writes])].filter(
    (target) => (parentOf(target) as t.VariableDeclarator).init !== null,
  );
  const isHoisted = (target: t.Node): boolean => parentOf(target)!.type === 'FunctionDeclaration';
  // Of several function declarations in one body, only the last is ever seen.
  const bodies = new Set(targets.filter(isHoisted).map((id) => parentOf(parentOf(id)!)));
  const hidden = bodies.size === 1 ? targets.filter(isHoisted).slice(0, -1) : [];
  const possible = targets.filter((target) => !hidden.includes(target));
  const isLocal = use && enclosingBody(use) === enclosingBody(parentOf(binding.id)!);
  const seen = isLocal && reaching(possible, use);
  const read = (chosen: t.Node[]): Value[] =>
    chosen.map((target) =>
      isHoisted(target)
        ? tracer.trace(file, parentOf(target)!)
        : tracePattern(tracer, file, target),
    );
  if (possible.length === 1) return read(possible)[0]!;
  const all = tracer.further(() => read(possible));
  const values = seen ? [all[possible.indexOf(seen)]!] : all;
  const unknown = (all.some(isModule) ? opaqueModule : opaque)(file, binding.id);
  const isKnown = ({ kind }: Value): boolean => kind !== 'opaque' && kind !== 'unrelated';
  return oneOf(values.map((value) => (isKnown(value) ? value : unknown))) ?? UNRELATED;
}

/** What a parameter, or a name on the left of `=`, perhaps inside `{ … }`, is given. */
function tracePattern(tracer: Tracer, file: SourceFile, name: t.Node): Value {
  const target = withWrappers(name);
  const parent = parentOf(target)!;
  const whole = (pattern: t.Node): Value => tracer.aside(() => tracePattern(tracer, file, pattern));
  if (isFunction(parent)) return traceArgument(tracer, file, parent, target);
  switch (parent.type) {
    case 'VariableDeclarator':
      return parent.init ? tracer.trace(file, parent.init) : UNRELATED;
    case 'AssignmentExpression':
      return tracer.trace(file, parent);
    case 'ObjectProperty': {
      const owner = whole(parentOf(parent)!);
      const value = tracer.read({ file, node: target }, owner, keyName(parent));
      return value === UNRELATED && owner.kind === 'opaque' ? owner : value;
    }
    case 'AssignmentPattern':
      // A default may apply instead, but the property's name still makes this worth a report.
      tracePattern(tracer, file, parent);
      break;
    case 'RestElement':
    case 'ArrayPattern': {
      const holder = parent.type === 'RestElement' ? parentOf(parent)! : parent;
      if (!isFunction(holder) && isModule(whole(holder))) return opaqueModule(file, target);
    }
  }
  const declared = ancestor(
    target,
    (up) => !/Pattern$|^ObjectProperty$|^RestElement$/.test(up.type),
  );
  const isParameter = bindingOf(name)?.kind === 'parameter' || (declared && isFunction(declared));
  return isParameter ? UNRELATED : opaque(file, target);
}

function traceArgument(tracer: Tracer, file: SourceFile, owner: t.Function, param: t.Node): Value {
  const index = (owner.params as t.Node[]).indexOf(param);
  const given = tracer.scope.givens?.get(param);
  if (given) return given;
  const module = amdDependencies(owner)?.[index];
  if (module === 'exports') return { kind: 'module', file };
  if (module !== undefined) return amdModule(tracer, file, module);
  if (receivesModules(owner)) return opaqueModule(file, param);
  const direct = invocationsOf(owner);
  const { home, invocations } = direct.length
    ? { home: file, invocations: direct }
    : invocationsByRunner(tracer, file, owner);
  const values = invocations.map(({ args }) =>
    args[index] ? tracer.further(() => tracer.trace(home, args[index]!)) : UNRELATED,
  );
  const value = oneOf(values) ?? UNRELATED;
  return value.kind === 'opaque' && !value.isModule ? UNRELATED : value;
}

export function traceThis(tracer: Tracer, file: SourceFile, node: t.Node): Value {
  const owner = ancestor(
    node,
    (up) =>
      (isFunction(up) && up.type !== 'ArrowFunctionExpression') || up.type === 'ClassProperty',
  );
  const isScript = file.program.sourceType === 'script';
  if (!owner) {
    if (!isScript) return UNRELATED;
    return oneOf([GLOBAL_OBJECT, file.usesCommonJs ? { kind: 'module', file } : undefined])!;
  }
  const holder = parentOf(owner)!;
  if (holder.type === 'ClassBody') {
    const kind = (owner as t.ClassMethod).static ? 'class' : 'instance';
    return { kind, file, node: parentOf(holder) as t.Class };
  }
  const object = holder.type === 'ObjectProperty' ? parentOf(holder)! : holder;
  if (object.type === 'ObjectExpression') return { kind: 'object', file, node: object };
  if (holder.type === 'AssignmentExpression' && isMember(holder.left)) {
    const isConstructor = /^(exports|[A-Z].*)$/.test(keyName(holder.left) ?? '');
    if (!isConstructor) return tracer.owner(file, holder.left.object);
  }
  const invocation = invocationOf(owner);
  if (invocation?.receiver) return tracer.owner(file, invocation.receiver);
  if (invocation) return isScript ? GLOBAL_OBJECT : UNRELATED;
  return { kind: 'prototype', file, node: owner as t.Function };
}
