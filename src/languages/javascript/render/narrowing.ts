// `assert(c.n === 0)` tells TypeScript that `c.n` is 0 from there on, even after `c.step()`.
// These are the tests for when that, or narrowing from earlier code, would break the build.
import type * as t from '@babel/types';
import { cached, firstIndexWhere } from '../../../model/collections';
import type { TypeFacts } from '../operands/type-facts';
import { bindingOf } from '../syntax/bindings';
import {
  EQUALITY_OPERATORS,
  ancestor,
  dottedName,
  isCall,
  isMember,
  keyName,
  parentOf,
  rangeOf,
  type Call,
} from '../syntax/nodes';
import type { SourceFile } from '../syntax/source-file';
import type { Assertions } from './assertions';
import {
  agrees,
  isNullish,
  mayLeaveNothing,
  onlyHelps,
  rulesOut,
  type Fact,
  type Narrowed,
} from './facts';
import { harmTo, mayNeedOtherMembers, takesAnyType, type Harm } from './later-uses';
import { flowOf, isResetFor, isSeenFrom, reachOf } from './reach';
import { References, isNarrowable } from './references';

const DISCRIMINANT = /^(_*(kind|type|tag|typename)|status|state|ok|done|success|valid|error)$/;
const BRANCHING =
  /^(UnaryExpression|LogicalExpression|\w*(If|While|Switch)Statement|ConditionalExpression)$/;

/** Past this many uses of one reference the worst is assumed, which keeps a long test linear. */
const MAX_USES = 100;

export const worstOf = (harms: Harm[]): Harm =>
  harms.includes('breaks') ? 'breaks' : harms.includes('adapts') ? 'adapts' : 'none';

export class Narrowing {
  private readonly references: References;
  private readonly narrowingUses = new WeakMap<readonly t.Node[], t.Node[]>();

  constructor(
    file: SourceFile,
    private readonly assertions: Assertions,
    private readonly types: TypeFacts | undefined,
  ) {
    this.references = new References(file);
  }

  isSame(first: t.Node, second: t.Node): boolean {
    const uses = this.references.usesOf(first);
    return uses !== undefined && uses === this.references.usesOf(second);
  }

  /** A use that only the converted call will have, such as the `list.length` of `assertLength(list, 0)`. */
  addUse(use: t.Node): void {
    const uses = this.references.usesOf(use);
    for (const list of uses ? [uses, this.narrowingUses.get(uses) ?? []] : []) {
      const index = firstIndexWhere(list, ({ start }) => start! > use.start!);
      (list as t.Node[]).splice(index, 0, use);
    }
  }

  /** Whether code after the call may rely on what its helper said of the reference. */
  isReliedOn(reference: t.Node, call: Call): boolean {
    const later = this.reachedUses(reference, call);
    if (!later || later.some((use) => !takesAnyType(use, this.assertions))) return true;
    // `a?.b` being there says that `a` is, and `a.kind` says which member of a union it is.
    return (
      isMember(reference) &&
      (reference.type === 'OptionalMemberExpression' || this.isDiscriminant(reference)) &&
      this.isReliedOn(reference.object, call)
    );
  }

  /** What it would do to the code after the call if the reference were narrowed. */
  harmOf(narrowed: Narrowed, call: Call): Harm {
    const { reference } = narrowed;
    if (
      reference.type === 'Identifier' &&
      (this.isFixed(reference) || /^(undefined|NaN|Infinity)$/.test(reference.name))
    )
      return 'none';
    const later = this.reachedUses(reference, call);
    if (!later) return 'breaks';
    let isContradicted =
      (later.length > 0 || isMember(reference)) &&
      this.factsBefore(reference, call).some((fact) => !agrees(fact, narrowed));
    const harms = later.map((use) => {
      const mayBeEmpty = isContradicted || mayLeaveNothing(narrowed);
      isContradicted ||= this.mayContradict(use, narrowed);
      return harmTo(use, narrowed, mayBeEmpty, this.assertions);
    });
    const breaksOwner =
      isMember(reference) &&
      this.isDiscriminant(reference) &&
      this.harmsUnion(reference.object, isContradicted, call);
    return breaksOwner ? 'breaks' : worstOf(harms);
  }

  isUsedLater(reference: t.Node, call: Call): boolean {
    return this.reachedUses(reference, call)?.length !== 0;
  }

  /** Whether earlier code may have narrowed the reference to a type that excludes `other`. */
  isStale(reference: t.Node, other: t.Node, call: Call): boolean {
    return (
      isNarrowable(reference) &&
      rulesOut({ is: 'anything' }, other) &&
      this.factsBefore(reference, call).some((fact) => rulesOut(fact, other))
    );
  }

  /** Whether the compiler may still believe that the reference is `null` or `undefined`. */
  isHeldNullish(reference: t.Node, call: Call): boolean {
    return this.factsBefore(reference, call).some(({ is }) => is === 'nullish');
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

  /** Narrowing `result.kind` picks a member of the union `result`. */
  private isDiscriminant(reference: t.MemberExpression | t.OptionalMemberExpression): boolean {
    return this.types
      ? this.types.isUnion(rangeOf(reference.object))
      : DISCRIMINANT.test(keyName(reference) ?? '');
  }

  /** A discriminant is narrowed through its union, which a callback may see when it is a variable. */
  private sees(use: t.Node, flow: t.Node): boolean {
    return (
      isSeenFrom(use, flow) ||
      (isMember(use) && this.isDiscriminant(use) && isSeenFrom(use.object, flow))
    );
  }

  /** Once one member of a union is picked, what only the others have is `undefined` or gone. */
  private harmsUnion(union: t.Node, isContradicted: boolean, call: Call): boolean {
    const later = this.reachedUses(union, call);
    return (
      !later || later.some((use) => isContradicted || mayNeedOtherMembers(use, this.assertions))
    );
  }

  private factsBefore(reference: t.Node, call: Call): Fact[] {
    const uses = this.references.usesOf(reference);
    if (!uses) return [];
    const earlier = cached(this.narrowingUses, uses, () =>
      uses.filter((use) => assignedAt(use) || this.mayNarrow(use)),
    );
    const count = firstIndexWhere(earlier, (use) => use.start! >= call.start!);
    const since = count && this.lastResetOfOwners(reference, call);
    const facts: Fact[] = [];
    for (let index = count - 1; index >= 0 && earlier[index]!.start! >= since; index--) {
      if (count - index > MAX_USES) return [...facts, { is: 'anything' }];
      const use = earlier[index]!;
      if (reachOf(use, uses) <= call.start! || !this.sees(reference, flowOf(use))) continue;
      facts.push(...this.factsAt(use));
      if (isResetFor(use, call)) break;
    }
    return facts;
  }

  /** The uses that would see what the call narrows. Nothing if they are too many to look at. */
  private reachedUses(reference: t.Node, call: Call): t.Node[] | undefined {
    const uses = this.references.usesOf(reference) ?? [];
    const first = firstIndexWhere(uses, (use) => use.start! >= call.end!);
    if (first === uses.length) return [];
    const flow = flowOf(call);
    let end = Math.min(reachOf(call, uses), this.resetOfOwners(reference, call));
    const reached: t.Node[] = [];
    for (let index = first; index < uses.length && uses[index]!.start! < end; index++) {
      if (index - first > MAX_USES) return undefined;
      const use = uses[index]!;
      if (isResetFor(use, call)) end = Math.min(end, parentOf(use)!.end!);
      else if (this.sees(use, flow)) reached.push(use);
    }
    return reached;
  }

  /** After `a = …`, nothing is known of `a.b` any more. */
  private resetOfOwners(reference: t.Node, call: Call): number {
    if (!isMember(reference)) return Infinity;
    const uses = this.references.usesOf(reference.object) ?? [];
    const first = firstIndexWhere(uses, (use) => use.start! >= call.end!);
    const reset = uses.slice(first, first + MAX_USES).find((use) => isResetFor(use, call));
    return Math.min(
      reset ? parentOf(reset)!.end! : Infinity,
      this.resetOfOwners(reference.object, call),
    );
  }

  private lastResetOfOwners(reference: t.Node, call: Call): number {
    if (!isMember(reference)) return 0;
    const uses = this.references.usesOf(reference.object) ?? [];
    const count = firstIndexWhere(uses, (use) => use.start! >= call.start!);
    const before = uses.slice(Math.max(0, count - MAX_USES), count);
    const reset = before.findLast((use) => isResetFor(use, call));
    return Math.max(reset?.end ?? 0, this.lastResetOfOwners(reference.object, call));
  }

  private mayContradict(use: t.Node, fact: Fact): boolean {
    if (assignedAt(use) || !this.mayNarrow(use)) return false;
    const parent = parentOf(use)!;
    // A legacy `===` with another value gives way, but a truth test or a second `!==` does not.
    if (this.assertions.isLegacy(parent))
      return fact.is === 'unequal' || (!onlyHelps(fact) && (parent as Call).arguments.length === 1);
    return !onlyHelps(fact) || parent.type === 'UnaryExpression';
  }

  /** The assertion in whose condition the use stands. */
  private assertionAround(use: t.Node): Call | undefined {
    const holder = ancestor(use, (up) => isCall(up) || up.type.endsWith('Statement'));
    return this.assertions.has(holder) ? holder : undefined;
  }

  mayNarrow(use: t.Node): boolean {
    if (assignedAt(use)) return this.factsAt(use).length > 0;
    const parent = parentOf(use)!;
    if (isCall(parent)) return parent.callee !== use && this.assertions.has(parent);
    const isCompared =
      parent.type === 'BinaryExpression' && EQUALITY_OPERATORS.has(parent.operator);
    if (!isCompared && !BRANCHING.test(parent.type)) return false;
    const holder = ancestor(use, (up) => isCall(up) || up.type.endsWith('Statement'));
    return !isCall(holder) || this.assertions.has(holder);
  }

  private factsAt(use: t.Node): Fact[] {
    const assigned = assignedAt(use);
    if (assigned && !narrowsByAssignment(use, assigned)) return [];
    if (assigned) return [isNullish(assigned) ? { is: 'nullish' } : { is: 'equal', to: assigned }];
    const assertion = this.assertionAround(use);
    return assertion
      ? this.assertions.narrowedAt(assertion).filter(({ reference }) => this.isSame(reference, use))
      : [{ is: 'anything' }];
  }
}

function narrowsByAssignment(use: t.Node, assigned: t.Node): boolean {
  const binding = bindingOf(use);
  const annotation = (binding?.id.typeAnnotation as t.TSTypeAnnotation | undefined)?.typeAnnotation
    .type;
  if (/^TS(Number|String|Any|Unknown|BigInt)Keyword$/.test(annotation ?? '')) return false;
  const init = (binding?.declaration as t.VariableDeclarator | undefined)?.init;
  const isWidened =
    binding && !annotation && /^(String|Numeric|Template)Literal$/.test(init?.type ?? '');
  const isLiteral =
    /^(String|Boolean|Null|Numeric)Literal$/.test(assigned.type) ||
    /^[A-Z]\w*\.\w+$|^undefined$/.test(dottedName(assigned) ?? '');
  return !isWidened && isLiteral;
}

function assignedAt(use: t.Node): t.Node | undefined {
  const parent = parentOf(use)!;
  if (parent.type === 'VariableDeclarator' && parent.id === use) return parent.init ?? undefined;
  return parent.type === 'AssignmentExpression' && parent.left === use && parent.operator === '='
    ? parent.right
    : undefined;
}
