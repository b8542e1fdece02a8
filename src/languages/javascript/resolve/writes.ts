// The places in a file that may give some object a property.
import type * as t from '@babel/types';
import { attached } from '../../../model/attached';
import { cached } from '../../../model/collections';
import { someNode } from '../syntax/children';
import {
  ancestor,
  dottedName,
  isCall,
  isMember,
  keyName,
  parentOf,
  stringValue,
  withWrappers,
} from '../syntax/nodes';
import { COMPUTED_WRITE } from '../syntax/scopes';
import type { SourceFile } from '../syntax/source-file';

export interface Write {
  /** The assignment or the call that makes it. */
  site: t.Node;
  /** The object that is written to. */
  target: t.Node;
  source: t.Node;
  /** The property of `source` that is taken, if it is not `source` itself. */
  key?: string;
  /** Whether it leaves a value that is already there, or wraps the new one in some way. */
  isUnsure?: boolean;
  /** Whether its key is computed, and only may be the name. */
  isGuessed?: boolean;
}

export function assignmentTo(target: t.Node): t.AssignmentExpression | undefined {
  const node = withWrappers(target);
  const parent = parentOf(node);
  return parent?.type === 'AssignmentExpression' && parent.left === node ? parent : undefined;
}

function callsOf(file: SourceFile, method: string): t.CallExpression[] {
  return (file.names.get(method) ?? []).flatMap((name) => {
    const member = parentOf(name);
    const callee = isMember(member) && member.property === name ? member : name;
    const call = parentOf(callee);
    return call?.type === 'CallExpression' && call.callee === callee ? call : [];
  });
}

const computedWrites = (file: SourceFile): t.AssignmentExpression[] =>
  (file.names.get(COMPUTED_WRITE) ?? []) as t.AssignmentExpression[];

/** The objects in `object[key] = …`. */
export const computedTargetsIn = (file: SourceFile): t.Node[] =>
  computedWrites(file).map(({ left }) => (left as t.MemberExpression).object);

export const isMocker = ({ callee }: t.CallExpression): boolean =>
  /stub|spy|mock|patch|replace|override|wrap/i.test(dottedName(callee) ?? '');

/** Calls that only look at a property, or whose write is read elsewhere. */
const NO_STUB =
  /^(?:Object|Reflect)\.|(?:^|\.)(?:defineProperty|has\w*(?:\.call)?|get|\w*(?:assert|expect).*)$/i;

/** `stub(object, 'name', …)`, whatever the function is called. */
function stubsOf(file: SourceFile, name: string): Write[] {
  const stubs: Write[] = [];
  if (!['"', "'", '`'].some((quote) => file.text.includes(quote + name + quote))) return stubs;
  someNode(file.program, (site) => {
    if (site.type !== 'CallExpression') return false;
    const [target, key] = site.arguments;
    if (key && stringValue(key) === name && !NO_STUB.test(dottedName(site.callee) ?? ''))
      stubs.push({ site, target: target!, source: site, isGuessed: true });
    return false;
  });
  return stubs;
}

/** A `for`, or the call that takes the callback. A function that is called on the spot is no loop. */
function loopAround(node: t.Node): t.Node | undefined {
  const loop = ancestor(node, (up) => up.type.startsWith('For') || isCall(up));
  return isCall(loop) && node.start! < loop.callee.end! ? undefined : loop;
}

/** `target[key] = …`, in a loop over the keys of another object. */
function loopCopies(assignment: t.AssignmentExpression): Omit<Write, 'key'>[] {
  const loop = loopAround(assignment);
  if (!loop) return [];
  const sources: t.Node[] = loop.type === 'ForInStatement' ? [loop.right] : [];
  const head = isCall(loop) ? loop.callee : (loop as t.ForOfStatement).right;
  if (head)
    someNode(head, (node) => {
      if (isCall(node) && /^Object\.(keys|entries)$/.test(dottedName(node.callee) ?? ''))
        sources.push(...node.arguments);
      return false;
    });
  const { left, right } = assignment;
  const isPlain = right.type === 'Identifier' || isMember(right);
  const target = (left as t.MemberExpression).object;
  return sources.map((source) => ({ site: loop, target, source, isUnsure: !isPlain }));
}

const copies = attached<SourceFile, Omit<Write, 'key'>[]>();

/** Writes of every property of one object to another. */
const copiesIn = (file: SourceFile): Omit<Write, 'key'>[] =>
  cached(copies, file, () => [
    ...['assign', 'extend'].flatMap((method) =>
      callsOf(file, method).flatMap((site) =>
        site.arguments.slice(1).map((source) => ({ site, target: site.arguments[0]!, source })),
      ),
    ),
    ...computedWrites(file).flatMap(loopCopies),
  ]);

/** `'assert_' + kind` may be any name that starts so. */
function maySpell(key: t.Node, name: string): boolean {
  const start =
    key.type === 'TemplateLiteral'
      ? key.quasis[0]!.value.cooked
      : key.type === 'BinaryExpression' && key.operator === '+' && stringValue(key.left);
  if (start) return name.startsWith(start);
  return key.type === 'BinaryExpression' && key.operator === '+' && maySpell(key.left, name);
}

function findWrites(file: SourceFile, name: string): Write[] {
  const writes: Write[] = copiesIn(file).map((copy) => ({ ...copy, key: name }));
  for (const mention of file.names.get(name) ?? []) {
    const member = parentOf(mention);
    if (!isMember(member) || member.property !== mention || keyName(member) !== name) continue;
    const site = assignmentTo(member);
    // Compilers first set every export to `void 0`.
    if (site && !isCleared(site)) writes.push({ site, target: member.object, source: site.right });
  }
  for (const site of computedWrites(file)) {
    const { object, property } = site.left as t.MemberExpression;
    if (maySpell(property, name))
      writes.push({ site, target: object, source: site.right, isGuessed: true });
    // `for (const key of ['same', …]) T[key] = …`
    const loop = loopAround(site);
    const head = isCall(loop) ? loop.callee : (loop as t.ForOfStatement | undefined)?.right;
    if (head && someNode(head, (node) => stringValue(node) === name))
      writes.push({ site: loop!, target: object, source: loop!, isGuessed: true });
  }
  for (const site of callsOf(file, 'defineProperty')) {
    const [target, key, source] = site.arguments;
    if (target && source && stringValue(key) === name)
      writes.push({ site, target, source, key: 'value' });
  }
  for (const site of callsOf(file, 'defineProperties')) {
    const [target, all] = site.arguments;
    for (const one of all?.type === 'ObjectExpression' ? all.properties : [])
      if (one.type === 'ObjectProperty' && keyName(one) === name)
        writes.push({ site, target: target!, source: one.value, key: 'value' });
  }
  for (const site of file.names.has('Reflect') ? callsOf(file, 'set') : []) {
    const [target, key, source] = site.arguments;
    if (source && stringValue(key) === name && dottedName(site.callee) === 'Reflect.set')
      writes.push({ site, target: target!, source });
  }
  return [...writes, ...stubsOf(file, name)];
}

function isCleared({ right }: t.AssignmentExpression): boolean {
  if (right.type === 'AssignmentExpression') return isCleared(right);
  return right.type === 'UnaryExpression' && right.operator === 'void';
}

const writes = attached<SourceFile, Map<string, Write[]>>();

export const writesOf = (file: SourceFile, name: string): Write[] =>
  cached(
    cached(writes, file, () => new Map()),
    name,
    () => findWrites(file, name),
  );

/** The second argument of each `vi.stubGlobal('name', …)` or `goog.exportSymbol('name', …)`. */
export const globalStubsOf = (file: SourceFile, name: string): t.Node[] =>
  ['stubGlobal', 'exportSymbol']
    .flatMap((method) => callsOf(file, method))
    .flatMap(({ arguments: [key, value] }) => (value && stringValue(key) === name ? value : []));
