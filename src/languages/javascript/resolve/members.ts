// A property of an object, a class or a module, after everything that assigns to it.
import type * as t from '@babel/types';
import { hasName } from '../dialects';
import { DENO_MODULE, deno } from '../dialects/deno';
import { GLOBAL_OBJECT, mayBeSame, oneOf, opaque, type Value } from '../meaning/values';
import { bindingsIn } from '../syntax/bindings';
import { isMember, keyName, parentOf } from '../syntax/nodes';
import type { SourceFile } from '../syntax/source-file';
import { exportsOf, isDetached } from './exports';
import { handOvers } from './hand-overs';
import { isKnownModule } from './libraries';
import { libraryPatches, outsidePatches } from './patches';
import { exportedWhole, namespaceOf } from './loading';
import type { Tracer } from './tracer';
import { traceBinding } from './variables';
import { alwaysRuns, resultsOf } from './wrappers';
import { writesOf, type Write } from './writes';

const GLOBAL_OBJECTS = ['globalThis', 'global', 'window', 'self'];

/** Where a property is read. */
export interface Place {
  file: SourceFile;
  node: t.Node;
}

/** One of the things that give a name its value, in turn. */
export interface Step {
  value: Value | undefined;
  /** Whether it surely replaces what the steps before it gave. */
  overrides: boolean;
}

/** What the name may hold after the last step. */
export function outcomeOf(steps: readonly Step[]): Value | undefined {
  const last = steps.findLastIndex(({ value, overrides }) => value && overrides);
  return oneOf(steps.slice(Math.max(last, 0)).map(({ value }) => value));
}

/** Whether a write has surely happened, and replaced the value, by the time of a read. */
export const isSettled = (file: SourceFile, site: t.Node, at?: Place, owner?: t.Node): boolean =>
  ((site as t.AssignmentExpression).operator ?? '=') === '=' &&
  (at?.file !== file || at.node.start! >= site.end!) &&
  alwaysRuns(site, owner);

export function valueWritten(tracer: Tracer, file: SourceFile, write: Write): Value | undefined {
  const { site, source, key, isUnsure } = write;
  if (write.isGuessed) return opaque(file, site);
  if (key === undefined) return tracer.trace(file, source);
  const holder = tracer.owner(file, source);
  // A loop that wraps each function of an object in place.
  if (isUnsure && mayBeSame(holder, tracer.owner(file, write.target))) return opaque(file, site);
  const value = memberOf(tracer, holder, key);
  if (key === 'value' && !value) {
    const getter = memberOf(tracer, holder, 'get');
    const [result, other] = getter?.kind === 'function' ? resultsOf(getter.node) : [];
    return result && !other ? tracer.trace(file, result) : opaque(file, site);
  }
  return value && isUnsure ? opaque(file, site) : value;
}

type Owner = Extract<Value, { file: SourceFile }>;
type PlacedStep = Step & { start: number };

function stepsIn(
  tracer: Tracer,
  file: SourceFile,
  owner: Owner,
  name: string,
  at?: Place,
): PlacedStep[] {
  const isHome = file.path === owner.file.path;
  const node = 'node' in owner ? owner.node : undefined;
  return writesOf(file, name)
    .filter(({ target }) => mayBeSame(tracer.owner(file, target), owner))
    .map((write) => {
      const read = (): Value | undefined => valueWritten(tracer, file, write);
      const value = owner.kind === 'module' ? read() : tracer.further(read);
      // A module that we cannot read only seems to have every name.
      const isSure = write.key !== name || (value?.kind !== 'opaque' && value?.kind !== 'external');
      const isSeen = !write.isGuessed && !isDetached(file, write.target);
      return {
        value,
        overrides: isSure && isSeen && isSettled(file, write.site, at, isHome ? node : undefined),
        start: write.site.start!,
      };
    });
}

/** Nothing when the value surely has no such property. */
export function memberOf(
  tracer: Tracer,
  owner: Value,
  name: string,
  at?: Place,
): Value | undefined {
  switch (owner.kind) {
    case 'either':
      return oneOf(owner.values.map((one) => memberOf(tracer, one, name, at)));
    case 'external':
      return oneOf([
        { ...owner, path: [...owner.path, name] },
        ...(at ? libraryPatches(tracer, at.file, owner, name) : []),
      ]);
    case 'global':
      return !owner.path.length && GLOBAL_OBJECTS.includes(name)
        ? GLOBAL_OBJECT
        : { kind: 'global', path: [...owner.path, name] };
    case 'opaque':
      return owner;
    case 'unrelated':
      return undefined;
  }
  if (name === 'prototype' && owner.kind === 'function') return { ...owner, kind: 'prototype' };
  if (name === 'prototype' && owner.kind === 'class') return { ...owner, kind: 'instance' };
  const key = `${owner.file.path}\0${owner.kind}${'node' in owner ? owner.node.start : ''}\0${name}`;
  return tracer.once(key, () => {
    const home = stepsIn(tracer, owner.file, owner, name, at);
    const patches =
      at && at.file.path !== owner.file.path ? stepsIn(tracer, at.file, owner, name, at) : [];
    const steps = [...declared(tracer, owner, name, home), ...home];
    const value = oneOf([
      outcomeOf([...steps.sort((a, b) => a.start - b.start), ...patches]),
      ...((owner.kind === 'module' || owner.kind === 'object') && at
        ? outsidePatches(tracer, owner, name, at.file)
        : []),
    ]);
    const patched = at && value?.kind === 'function' ? handOvers(tracer, owner, name, at) : [];
    if (patched.length) return oneOf([value, ...patched]);
    const isOnThis = isMember(at?.node) && at.node.object.type === 'ThisExpression';
    return value && isOnThis ? oneOf([value, ...overridesOf(tracer, at.file, owner, name)]) : value;
  });
}

/** `this` may be an object of a subclass. */
function overridesOf(tracer: Tracer, file: SourceFile, owner: Owner, name: string): Value[] {
  if (owner.kind !== 'instance') return [];
  const isBelow = (node: t.Class, depth = 0): boolean => {
    const base = node.superClass && depth < 8 ? tracer.owner(file, node.superClass) : undefined;
    return base?.kind === 'class' && (base.node === owner.node || isBelow(base.node, depth + 1));
  };
  return (file.names.get(name) ?? []).flatMap((key) => {
    const body = parentOf(parentOf(key)!);
    const node = body?.type === 'ClassBody' ? (parentOf(body) as t.Class) : undefined;
    return (
      (node && isBelow(node) && classMember(tracer, { kind: 'instance', file, node }, name)) || []
    );
  });
}

/** What the owner's own syntax gives it. */
function declared(tracer: Tracer, owner: Owner, name: string, writes: Step[]): PlacedStep[] {
  const first = (value: Value | undefined): PlacedStep[] => [{ value, overrides: true, start: -1 }];
  switch (owner.kind) {
    case 'object':
      return first(property(tracer, owner.file, owner.node, name));
    case 'class':
    case 'instance':
      return first(classMember(tracer, owner, name));
    case 'namespace': {
      const binding = owner.node.body ? bindingsIn(owner.node.body).get(name) : undefined;
      return first(binding && traceBinding(tracer, owner.file, binding));
    }
    case 'prototype': {
      const assigned = writesOf(owner.file, 'prototype')
        .filter(({ key }) => key === undefined)
        .filter(({ target }) =>
          mayBeSame(tracer.owner(owner.file, target), { ...owner, kind: 'function' }),
        );
      const objects = assigned.map(({ source }) => tracer.owner(owner.file, source));
      return first(oneOf(objects.map((object) => memberOf(tracer, object, name))));
    }
    case 'module': {
      const { file } = owner;
      const { named, whole } = exportsOf(file);
      if (named.has(name))
        return first(oneOf(named.get(name)!.map((source) => tracer.traceExport(file, source))));
      const isWritten = writes.some(({ value }) => value);
      if (name === 'default' && isWritten) return [];
      if (!whole.length) return isWritten ? [] : first(inherited(tracer, file, name));
      return whole.map(({ site, source }) => {
        const read = (): Value => exportedWhole(tracer, file, source);
        const value = name === 'default' ? read() : tracer.aside(read);
        return {
          value: name === 'default' ? value : memberOf(tracer, value, name),
          overrides: alwaysRuns(site),
          start: site.start!,
        };
      });
    }
    default:
      return [];
  }
}

function inherited(tracer: Tracer, file: SourceFile, name: string): Value | undefined {
  if (name === 'default') return file.usesCommonJs ? { kind: 'module', file } : undefined;
  const owners = exportsOf(file).starred.map((module) => namespaceOf(tracer, file, module));
  // A module that we cannot read seems to have every name, so it answers last.
  const rank = (owner: Value): number => {
    if (owner.kind !== 'external') return Number(owner.kind === 'opaque');
    if (!isKnownModule(owner.module)) return 2;
    return DENO_MODULE.test(owner.module) && hasName(deno, name) ? 0 : 3;
  };
  for (const owner of owners.sort((a, b) => rank(a) - rank(b))) {
    const value = memberOf(tracer, owner, name);
    if (value) return value;
  }
  return undefined;
}

function property(
  tracer: Tracer,
  file: SourceFile,
  object: t.ObjectExpression,
  name: string,
): Value | undefined {
  for (const entry of object.properties.toReversed()) {
    if (entry.type === 'SpreadElement') {
      const value = memberOf(tracer, tracer.owner(file, entry.argument), name);
      if (value) return value;
    } else if (keyName(entry) === name) {
      if (entry.type === 'ObjectProperty') return tracer.trace(file, entry.value);
      return entry.kind === 'method'
        ? { kind: 'function', file, node: entry }
        : opaque(file, entry);
    }
  }
  return undefined;
}

function classMember(
  tracer: Tracer,
  { kind, file, node }: Extract<Value, { node: t.Class }>,
  name: string,
): Value | undefined {
  for (const member of node.body.body.toReversed()) {
    if (member.type !== 'ClassMethod' && member.type !== 'ClassProperty') continue;
    if (keyName(member) !== name || Boolean(member.static) !== (kind === 'class')) continue;
    if (member.type === 'ClassProperty')
      return member.value ? tracer.trace(file, member.value) : undefined;
    return member.kind === 'method'
      ? { kind: 'function', file, node: member }
      : opaque(file, member);
  }
  const base = node.superClass ? tracer.owner(file, node.superClass) : undefined;
  return base?.kind === 'class' ? memberOf(tracer, { ...base, kind }, name) : undefined;
}
