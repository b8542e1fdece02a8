// What a helper may take from outside itself: constants, and names that the converted file can borrow.
import type * as t from '@babel/types';
import { fromScope } from '../meaning/borrowed';
import { Unreadable } from '../meaning/condition';
import type { Value } from '../meaning/values';
import { Kind, OBJECT, globalName } from '../operands/kinds';
import { bindingOf, type Binding } from '../syntax/bindings';
import { someNode } from '../syntax/children';
import { isMember, parentOf, unwrap } from '../syntax/nodes';
import type { SourceFile } from '../syntax/source-file';
import { isTerm, type Held, type Machine, type Outer } from './machine';
import { array, constant, member, named, record, type Term } from './terms';

/** These differ from one module to the next. */
const PER_MODULE = /^(require|module|exports|__dirname|__filename|eval)$/;

export const valueOfOuter = (machine: Machine, { file, node }: Outer): Value =>
  machine.setting.surroundings.valueOf(file, node);

/** The name that Node's `util` has for it. */
export const utilFunction = (value: Value): string | undefined =>
  value.kind === 'external' && /^(node:)?util$/.test(value.module) ? value.path.at(-1) : undefined;

/** As for the helper's own name, an `eval` counts only when its code is there to see. */
const isNeverAssigned = (binding: Binding): boolean =>
  binding.isConstant ||
  !(binding.redeclared || binding.writes.length || binding.meetsWith || binding.isRewrittenByEval);

function onlyValueOf(binding: Binding): t.Node | undefined {
  const { declaration, id } = binding;
  if (declaration.type !== 'VariableDeclarator' || declaration.id !== id) return undefined;
  const holder = parentOf(parentOf(declaration)!)!;
  // A `var` in a branch may never get its value.
  const isReached = holder === binding.scope || holder.type === 'ExportNamedDeclaration';
  return (isReached && isNeverAssigned(binding) && declaration.init) || undefined;
}

/** Literals, `Math`, and other such constants. */
export function isFixed(value: t.Node, depth = 0): boolean {
  const node = unwrap(value);
  if (node.type === 'RegExpLiteral') return !/[gy]/.test(node.flags);
  if (isMember(node)) return /^(Math|Number|Object|Array)\./.test(globalName(node) ?? '');
  if (node.type === 'Identifier') {
    const binding = bindingOf(node);
    const inner = binding && onlyValueOf(binding);
    return binding
      ? inner !== undefined && depth < 4 && isFixed(inner, depth + 1)
      : /^(undefined|NaN|Infinity)$/.test(node.name);
  }
  if (node.type === 'CallExpression')
    return (
      /^Math\./.test(globalName(node.callee) ?? '') &&
      node.arguments.every((one) => isFixed(one, depth))
    );
  if (node.type === 'UnaryExpression')
    return node.operator !== 'typeof' && isFixed(node.argument, depth);
  if (node.type === 'BinaryExpression')
    return isFixed(node.left, depth) && isFixed(node.right, depth);
  return node.type.endsWith('Literal') && !someNode(node, ({ type }) => type === 'Identifier');
}

/** The expression to read in place of a variable that is declared outside the helper. */
export function fixedValue(
  machine: Machine,
  file: SourceFile,
  binding: Binding,
): t.Node | undefined {
  const value = onlyValueOf(binding);
  if (!value || !isFixed(value)) return undefined;
  const { kind } = parentOf(binding.declaration) as t.VariableDeclaration;
  const isShared = kind !== 'const' && binding.scope === file.program && file.isClassicScript;
  return isShared && !machine.setting.isCalledIn(file) ? undefined : value;
}

/** Its name in the converted file, if it is the same thing whenever it is read. */
export function borrow({ file, root, keys }: Outer, kinds?: number): Term | undefined {
  if (!root) return undefined;
  const binding = bindingOf(root);
  if (
    binding ? !isNeverAssigned(binding) || binding.kind === 'parameter' : PER_MODULE.test(root.name)
  )
    return undefined;
  return keys.reduce(
    (owner, key) => member(owner, constant(key), kinds),
    named('provided', fromScope(file, root), keys.length ? undefined : kinds),
  );
}

function termOfOuter(machine: Machine, outer: Outer): Term {
  const { kind } = valueOfOuter(machine, outer);
  const isCode = kind === 'function' || kind === 'class';
  const binding = outer.root && bindingOf(outer.root);
  // A class or a constant, as opposed to state that a test may change.
  const isSettled = isCode || (outer.keys.length ? /^[A-Z]/.test(outer.keys.at(-1)!) : binding);
  const kinds = isCode ? Kind.function : undefined;
  return (
    (isSettled && borrow(outer, kinds)) ||
    machine.path.opaque(`\`${outer.file.slice(outer.node).slice(0, 40)}\``, kinds)
  );
}

/** `isGivenAway` says that code which was not read gets hold of it. */
export function termOf(machine: Machine, held: Held, isGivenAway = false): Term {
  if (isTerm(held)) return held;
  if (held.type === 'outer') return termOfOuter(machine, held);
  if (held.type === 'closure') {
    if (isGivenAway) throw new Unreadable('a callback for code that was not read');
    return machine.path.opaque('a local function', Kind.function);
  }
  if (held.isLost) throw new Unreadable('an object that other code may have changed');
  const inner = (item: Held): Term => termOf(machine, item, isGivenAway);
  const whole =
    held.type === 'fields'
      ? record(new Map([...held.entries].map(([key, item]) => [key, inner(item)])))
      : held.argumentsOf
        ? machine.path.opaque('`arguments`', OBJECT, held.items.map(inner))
        : array(held.items.map(inner));
  held.isLost = isGivenAway;
  return whole;
}
