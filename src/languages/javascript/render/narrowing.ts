// `assert(c.n === 0)` tells TypeScript that `c.n` is 0 from there on, even after `c.step()`.
// These are the tests for when that, or narrowing from earlier code, would break the build.
import type * as t from '@babel/types';
import { cached, firstIndexWhere, groupBy } from '../../../model/collections';
import { Kind, NULLISH, isOnly, kindsOf } from '../operands/kinds';
import type { Piece } from '../operands/operand';
import type { TypeFacts } from '../operands/type-facts';
import { bindingOf, isReference, isWriteTarget, type Binding } from '../syntax/bindings';
import { someNode } from '../syntax/children';
import {
  EQUALITY_OPERATORS,
  ancestor,
  contains,
  dottedName,
  enclosingBody,
  isCall,
  isMember,
  keyName,
  parentOf,
  rangeOf,
  type Call,
} from '../syntax/nodes';
import { pieceNumber } from '../syntax/shape';
import type { SourceFile } from '../syntax/source-file';
import { References } from './references';

/** `mild` leaves a usable type, such as `3` for `number`. `severe` may leave `never`, `null` or `never[]`. */
export interface Narrowed {
  reference: t.Node;
  harm: 'mild' | 'severe';
  /** What it was compared with. */
  other?: t.Node;
}

const LOOP = /^(For\w*|(Do)?While)Statement$/;
const TYPE_GUARD = /(^|\.)(is|has)[A-Z_]\w*$/;
const DISCRIMINANT = /^(_*(kind|type|tag|typename)|status|state|ok|done|success|valid|error)$/;
const NARROWING_CALL =
  /(^|\.)(\w*[aA]ssert|ok|strictEqual|deepStrictEqual|assertStrictEquals|assertFalse)$/;

/** The references that TypeScript narrows once `condition` is known to be `isTrue`. */
export function narrowedBy(condition: t.Node, pieces: readonly Piece[], isTrue = true): Narrowed[] {
  const real = (node: t.Node): t.Node => pieces[pieceNumber(node) ?? -1]?.node ?? node;
  const node = real(condition);
  // Past a hole we are in the user's code, where `$0` is just a name.
  const inner = node === condition ? pieces : [];
  const resolve = node === condition ? real : (side: t.Node): t.Node => side;
  const one = (reference: t.Node, isMild: boolean): Narrowed[] => [
    { reference, harm: isMild ? 'mild' : 'severe' },
  ];
  if (node.type === 'UnaryExpression' && node.operator === '!')
    return narrowedBy(node.argument, inner, !isTrue);
  if (node.type === 'LogicalExpression')
    return [node.left, node.right].flatMap((side) => narrowedBy(side, inner, isTrue));
  if (node.type === 'BinaryExpression') {
    const [left, right] = [resolve(node.left), resolve(node.right)];
    if (node.operator === 'instanceof') return one(left, isTrue);
    if (node.operator === 'in') return one(right, isTrue);
    if (!EQUALITY_OPERATORS.has(node.operator)) return [];
    const isEqual = node.operator.startsWith('=') === isTrue;
    return [
      [left, right],
      [right, left],
    ].flatMap(([side, other]): Narrowed | Narrowed[] => {
      if (side!.type === 'UnaryExpression' && side!.operator === 'typeof')
        return one(
          resolve(side!.argument),
          isEqual &&
            kindsOf(other!) === Kind.string &&
            !/undefined/.test((other as t.StringLiteral).value ?? ''),
        );
      // `(x === 1) === true` narrows like `x === 1`.
      if (other!.type === 'BooleanLiteral' && (side!.type === 'BinaryExpression' || isCall(side)))
        return narrowedBy(side!, [], other.value === isEqual);
      return {
        reference: side!,
        other,
        harm: isEqual && isOnly(kindsOf(other!), NULLISH) ? 'severe' : 'mild',
      };
    });
  }
  if (isCall(node)) {
    const name = isMember(node.callee)
      ? (keyName(node.callee) ?? '')
      : (dottedName(node.callee) ?? '');
    const subject = node.arguments[0] ?? (isMember(node.callee) ? node.callee.object : undefined);
    return TYPE_GUARD.test(name) && subject ? one(resolve(subject), isTrue) : [];
  }
  const alias = bindingOf(node)?.constantValue;
  const isAliased =
    alias && alias.end! < node.start! && /^(Binary|Logical|Unary)Expression$/.test(alias.type);
  return [...one(node, isTrue), ...(isAliased ? narrowedBy(alias, [], isTrue) : [])];
}

export class Narrowing {
  private readonly references: References;
  private readonly trippingUses = new WeakMap<readonly t.Node[], t.Node[]>();
  private readonly narrowingUses = new WeakMap<readonly t.Node[], Map<t.Node, t.Node[]>>();

  constructor(
    private readonly file: SourceFile,
    /** Every legacy call of the file, and whether its helper narrows. */
    private readonly assertions: ReadonlyMap<t.Node, boolean>,
    private readonly types: TypeFacts | undefined,
  ) {
    this.references = new References(file);
  }

  isSame(first: t.Node, second: t.Node): boolean {
    const uses = this.references.usesOf(first);
    return uses !== undefined && uses === this.references.usesOf(second);
  }

  isUsedLater(reference: t.Node, call: Call): boolean {
    return this.hasLater(this.references.usesOf(reference), call);
  }

  /** Whether code after the call could stop compiling if the reference were narrowed. */
  trips({ reference, harm }: Narrowed, call: Call): boolean {
    if (
      reference.type === 'Identifier' &&
      (this.isFixed(reference) || /^(undefined|NaN|Infinity)$/.test(reference.name))
    )
      return false;
    const uses = this.references.usesOf(reference);
    if (!uses) return false;
    const relevant =
      harm === 'severe'
        ? uses
        : cached(this.trippingUses, uses, () => uses.filter((use) => !this.toleratesLiteral(use)));
    if (this.hasLater(relevant, call)) return true;
    // Narrowing `result.kind` picks a member of the union `result`.
    if (!isMember(reference)) return false;
    const isDiscriminant = this.types
      ? this.types.isUnion(rangeOf(reference.object))
      : DISCRIMINANT.test(keyName(reference) ?? '');
    return isDiscriminant && this.isUsedLater(reference.object, call);
  }

  /** Whether earlier code may have narrowed the reference to a type that excludes `other`. */
  isStale(reference: t.Node, other: t.Node, call: Call): boolean {
    if (isOnly(kindsOf(other), NULLISH)) return false;
    const uses = this.references.usesOf(reference);
    if (!uses) return false;
    const byBody = cached(this.narrowingUses, uses, () =>
      groupBy(
        uses.filter((use) => this.narrowsHere(use)),
        enclosingBody,
      ),
    );
    let last: t.Node | undefined;
    // Narrowing from outside reaches into a callback only for a variable that is not assigned there.
    const reachesIn = !isMember(reference) && bindingOf(reference)?.changesInClosure === false;
    for (let body = enclosingBody(call); ; body = enclosingBody(body)) {
      const narrowing = byBody.get(body) ?? [];
      last = narrowing[firstIndexWhere(narrowing, (use) => use.start! >= call.start!) - 1];
      if (last || !reachesIn || body.type === 'Program') break;
    }
    if (!last) return false;
    const assigned = assignedAt(last);
    return !assigned || this.file.slice(assigned) !== this.file.slice(other);
  }

  /**
   * In a loop, TypeScript infers `const out = f(narrowed)` by looking at every assertion in the body.
   * A generic one that mentions `out` then needs the very type being inferred, which is error 7022.
   */
  isCircular(call: Call): boolean {
    const body = enclosingBody(call);
    const loopAround = (node: t.Node): t.Node | undefined => {
      const nearest = ancestor(node, (up) => up === body || LOOP.test(up.type));
      return nearest === body ? undefined : nearest;
    };
    if (!loopAround(call)) return false;
    const seen = new Set<Binding>();
    const dependsOnFlow = (code: t.Node, loop: t.Node | undefined): boolean =>
      someNode(code, (node) => {
        const binding =
          node.type === 'Identifier' && isReference(node) ? bindingOf(node) : undefined;
        if (!binding) return false;
        if (loop && !contains(loop, binding.id)) return this.mayBeNarrowed(binding, loop);
        const { init } = binding.declaration as t.VariableDeclarator;
        const home =
          init &&
          !binding.id.typeAnnotation &&
          !seen.has(binding) &&
          contains(body, binding.id) &&
          loopAround(binding.id);
        seen.add(binding);
        return Boolean(home && contains(home, call) && dependsOnFlow(init, home));
      });
    return call.arguments.some((argument) => dependsOnFlow(argument, undefined));
  }

  private mayBeNarrowed(binding: Binding, loop: t.Node): boolean {
    const { init } = binding.declaration as t.VariableDeclarator;
    if (binding.kind !== 'variable' && binding.kind !== 'parameter') return false;
    if (
      !binding.isConstant ||
      (init && binding.id.typeAnnotation) ||
      (init?.type === 'ArrayExpression' && !init.elements.length)
    )
      return true;
    return binding.references.some((reference) => {
      let use = reference;
      while (isMember(parentOf(use))) use = parentOf(use)!;
      return reference.start! < loop.start! && this.narrowsHere(use);
    });
  }

  /** A constant with a literal type has nothing left to narrow. */
  private isFixed(reference: t.Identifier): boolean {
    const binding = bindingOf(reference);
    const isConst =
      (parentOf(binding?.declaration ?? reference) as t.VariableDeclaration).kind === 'const';
    return (
      isConst &&
      !binding!.id.typeAnnotation &&
      /^(String|Numeric|Boolean)Literal$/.test(binding!.constantValue?.type ?? '')
    );
  }

  private hasLater(uses: readonly t.Node[] | undefined, call: Call): boolean {
    const next = uses?.[firstIndexWhere(uses, (use) => use.start! >= call.end!)];
    return next !== undefined && next.end! <= enclosingBody(call).end!;
  }

  /** Uses that compile just as well with a narrower, but usable, type. */
  private toleratesLiteral(use: t.Node): boolean {
    const parent = parentOf(use)!;
    if (
      isMember(parent) ||
      parent.type === 'TemplateLiteral' ||
      parent.type === 'ReturnStatement' ||
      isWriteTarget(use)
    )
      return true;
    if (parent.type === 'TSAsExpression')
      return /^(Error|any|unknown)$/.test(this.file.slice(parent.typeAnnotation));
    if (parent.type === 'BinaryExpression') return !EQUALITY_OPERATORS.has(parent.operator);
    if (
      !isCall(parent) ||
      this.assertions.has(parent) ||
      NARROWING_CALL.test(dottedName(parent.callee) ?? '')
    )
      return false;
    // A generic function would carry the narrow type into its result.
    const user = parentOf(parent)!;
    return user.type === 'ExpressionStatement' || this.assertions.has(user);
  }

  private narrowsHere(use: t.Node): boolean {
    const parent = parentOf(use)!;
    const assigned = assignedAt(use);
    if (assigned) {
      const binding = bindingOf(use);
      const annotation = (binding?.id.typeAnnotation as t.TSTypeAnnotation | undefined)
        ?.typeAnnotation.type;
      if (/^TS(Number|String|Any|Unknown|BigInt)Keyword$/.test(annotation ?? '')) return false;
      const init = (binding?.declaration as t.VariableDeclarator | undefined)?.init;
      const isWidened =
        binding && !annotation && /^(String|Numeric|Template)Literal$/.test(init?.type ?? '');
      const isLiteral =
        /^(String|Boolean|Null|Numeric)Literal$/.test(assigned.type) ||
        /^[A-Z]\w*\.\w+$|^undefined$/.test(dottedName(assigned) ?? '');
      return !isWidened && isLiteral;
    }
    if (isCall(parent))
      return (
        parent.arguments[0] === use &&
        (this.assertions.get(parent) ?? NARROWING_CALL.test(dottedName(parent.callee) ?? ''))
      );
    const isCompared =
      parent.type === 'BinaryExpression' && EQUALITY_OPERATORS.has(parent.operator);
    if (
      !isCompared &&
      !/^(UnaryExpression|LogicalExpression|\w*(If|While|Switch)Statement|ConditionalExpression)$/.test(
        parent.type,
      )
    )
      return false;
    // Inside an assertion that did not narrow, it will not narrow after conversion either.
    const holder = ancestor(use, (up) => isCall(up) || up.type.endsWith('Statement'));
    return (
      !isCall(holder) ||
      (this.assertions.get(holder) ?? NARROWING_CALL.test(dottedName(holder.callee) ?? ''))
    );
  }
}

function assignedAt(use: t.Node): t.Node | undefined {
  const parent = parentOf(use)!;
  if (parent.type === 'VariableDeclarator' && parent.id === use) return parent.init ?? undefined;
  return parent.type === 'AssignmentExpression' && parent.left === use && parent.operator === '='
    ? parent.right
    : undefined;
}
