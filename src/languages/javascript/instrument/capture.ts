// Wraps the sub-expressions of one condition as `(values[n] = …)`, where that changes nothing else.
import type * as t from '@babel/types';
import { bindingOf } from '../syntax/bindings';
import {
  isComparison,
  isFunction,
  isMember,
  isTypeWrapper,
  keyName,
  unwrap,
  type Call,
} from '../syntax/nodes';
import type { SourceFile } from '../syntax/source-file';
import type { Insertion } from './positions';
import type { Site } from './site';

/** The node of the text being instrumented that a node of the quoted source became, if any. */
export type TwinOf = (node: t.Node) => t.Node | undefined;

function isChain(node: t.Node): boolean {
  if (node.extra?.parenthesized) return false;
  return node.type === 'TSNonNullExpression'
    ? isChain(node.expression)
    : node.type.startsWith('Optional');
}

/** Values that the source already shows. */
function isObvious(node: t.Node): boolean {
  if (node.type === 'UnaryExpression' && node.operator === '-') return isObvious(node.argument);
  if (node.type === 'TemplateLiteral') return !node.expressions.length;
  if (node.type === 'Identifier') return /^(undefined|NaN|Infinity)$/.test(node.name);
  return /Literal$|^(Array|Object|Function|ArrowFunction|Class)Expression$/.test(node.type);
}

const BUILT_IN_OWNER =
  /^(Math|Object|Array|Number|String|JSON|Reflect|Date|Symbol|Promise|Buffer)$/;

export class Capture {
  /** In the order that they must appear at equal positions. */
  readonly insertions: Insertion[] = [];
  readonly site: Site;
  private readonly slots = new Map<t.Node, number>();
  private readonly needed = new Set<t.Node>();

  constructor(
    file: SourceFile,
    private readonly call: t.CallExpression,
    private readonly values: string,
    private readonly twinOf: TwinOf,
  ) {
    const condition = call.arguments[0]!;
    const root = unwrap(condition);
    this.site = { source: file.slice(call), shown: [] };
    const comparison = isComparison(root) && !/^in/.test(root.operator) ? root : undefined;
    const isSameValue =
      root.type === 'CallExpression' &&
      file.slice(root.callee) === 'Object.is' &&
      root.arguments.length === 2;
    const predicate =
      root.type === 'CallExpression' && this.isPlainCallee(root.callee) ? root : undefined;
    const callee = predicate && unwrap(predicate.callee);
    const holder = callee && (isMember(callee) ? unwrap(callee.object) : callee);
    const args =
      predicate?.arguments.map((argument) =>
        unwrap(argument.type === 'SpreadElement' ? argument.argument : argument),
      ) ?? [];
    const sides = comparison
      ? [comparison.left, comparison.right].map(unwrap)
      : isSameValue
        ? args
        : [];
    for (const node of [...sides, ...args, ...(holder ? [holder] : [])]) this.needed.add(node);

    // A false comparison or negation is `false`; saying so is noise.
    this.visit(
      condition,
      comparison || (root.type === 'UnaryExpression' && root.operator === '!') ? 'inside' : 'whole',
    );
    const slot = (node: t.Node): number => this.slots.get(node) ?? -1;
    if (sides.length && sides.every((side) => this.slots.has(side)))
      this.site.comparison = {
        operator: comparison?.operator ?? 'Object.is',
        left: slot(sides[0]!),
        right: slot(sides[1]!),
      };
    if (predicate && args.every((argument) => this.slots.has(argument))) {
      const spreads = predicate.arguments.flatMap(({ type }, index) =>
        type === 'SpreadElement' ? index : [],
      );
      this.site.predicate = {
        callee: slot(holder!),
        method: isMember(callee) ? keyName(callee) : undefined,
        args: args.map(slot),
        spreads,
      };
    }
  }

  private isPlainCallee(callee: t.Node): boolean {
    const node = unwrap(callee);
    return isMember(node)
      ? keyName(node) !== undefined && node.object.type !== 'Super'
      : node.type === 'Identifier' && node.name !== 'eval';
  }

  /** `inside` records only the parts; `unseen` records the whole only for a diff or an explanation. */
  private visit(
    node: t.Node | null | undefined,
    mode: 'whole' | 'inside' | 'unseen' = 'whole',
  ): void {
    if (!node || node.type === 'Super' || node.type === 'PrivateName') return;
    if (node.type === 'SpreadElement') return this.visit(node.argument);
    if (isTypeWrapper(node)) return this.visit(node.expression, mode);
    const twin = this.twinOf(node);
    if (!twin) return;
    const isShown = mode === 'whole' && !isObvious(node);
    if (!isShown && (mode === 'inside' || !this.needed.has(node))) return this.visitParts(node);
    const slot = this.slots.size;
    this.slots.set(node, slot);
    // V8 would name a function after what it is assigned to, in stack traces and in coverage. One
    // that follows a parenthesis it would compile at once, which coverage shows too.
    const [open, close] = isFunction(twin)
      ? ['(0,', ').valueOf()']
      : twin.type === 'SequenceExpression'
        ? ['(', ')']
        : ['', ''];
    const at = twin.start!;
    this.insertions.push({ at, text: `(${this.values}[${slot}]=${open}`, origin: at });
    this.visitParts(node);
    this.insertions.push({ at: twin.end!, text: `${close})` });
    if (isShown)
      this.site.shown.push([slot, node.start! - this.call.start!, node.end! - this.call.start!]);
  }

  /** Parentheses would end an optional chain early, unless the next link is optional too. */
  private visitLink(link: t.Node, isNextOptional: boolean): void {
    const isBuiltIn = link.type === 'Identifier' && BUILT_IN_OWNER.test(link.name);
    this.visit(link, isChain(link) && !isNextOptional ? 'inside' : isBuiltIn ? 'unseen' : 'whole');
  }

  /** A method that was assigned somewhere first would lose its `this`. */
  private visitCall(call: Call | t.NewExpression): void {
    const callee = unwrap(call.callee);
    const [twin, whole] = [this.twinOf(callee), this.twinOf(call)!];
    // `(values[0] = f)(x)` would move the call's place in a stack trace from `f` to `(`.
    const name = twin?.type === 'Identifier' && this.needed.has(callee) && twin.name;
    if (name) {
      const text = `(${this.values}[${this.slots.size}]=${name},`;
      this.slots.set(callee, this.slots.size);
      this.insertions.push({ at: whole.start!, text, origin: twin.start! });
    } else if (call.type !== 'NewExpression' && callee.type !== 'Import') {
      this.visit(call.callee, callee.type === 'Identifier' ? 'unseen' : 'inside');
    }
    for (const argument of call.arguments) this.visit(argument);
    if (name) this.insertions.push({ at: whole.end!, text: ')' });
  }

  private visitParts(node: t.Node): void {
    switch (node.type) {
      case 'MemberExpression':
      case 'OptionalMemberExpression':
        if (node.object.type !== 'MetaProperty')
          this.visitLink(node.object, node.optional === true);
        if (node.computed) this.visit(node.property);
        return;
      case 'CallExpression':
      case 'OptionalCallExpression':
      case 'NewExpression':
        return this.visitCall(node);
      case 'BinaryExpression':
      case 'LogicalExpression':
        this.visit(node.left);
        return this.visit(node.right, node.operator === 'instanceof' ? 'inside' : 'whole');
      case 'ConditionalExpression':
        return [node.test, node.consequent, node.alternate].forEach((part) => this.visit(part));
      case 'UnaryExpression':
        // `typeof undeclared` is no error, and `delete` needs the property, not its value.
        if (
          node.operator === 'delete' ||
          (node.operator === 'typeof' &&
            unwrap(node.argument).type === 'Identifier' &&
            !bindingOf(unwrap(node.argument)))
        )
          return;
        return this.visit(node.argument);
      case 'AwaitExpression':
      case 'YieldExpression':
        return this.visit(node.argument, 'inside');
      case 'AssignmentExpression':
        return this.visit(node.right);
      case 'SequenceExpression':
      case 'TemplateLiteral':
        return node.expressions.forEach((part) => this.visit(part));
      case 'ArrayExpression':
        return node.elements.forEach((element) => this.visit(element));
      case 'ObjectExpression':
        for (const property of node.properties) {
          if (property.type === 'SpreadElement') this.visit(property);
          else if (property.type === 'ObjectProperty' && !property.shorthand)
            this.visit(property.value);
        }
    }
  }
}
