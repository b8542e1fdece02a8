// A definition as a meaning: it is read again for each shape of call.
import type * as t from '@babel/types';
import { Refusal } from '../../../model/reasons';
import { identifier } from '../meaning/condition';
import type { CallContext, Form, Meaning, Reading } from '../meaning/meaning';
import { Kind } from '../operands/kinds';
import type { Operand } from '../operands/operand';
import { ancestor } from '../syntax/nodes';
import type { Softness } from './definition';
import { delegationOf, readDelegated } from './delegation';
import { formsOf, type Place } from './forms';
import { parametersOf } from './functions';
import { quotedCallee, spellsAlike } from './miscalls';
import { keepsOrder } from './order';
import { predicateOf, type Own } from './predicate';
import { Doubt, lacksOperand, termsOf, type Proof } from './proof';
import type { Circumstances, Proofs } from './proofs';
import { capacityOf, cast, messageOf } from './roles';
import { shapeOfOperand } from './shapes';
import { someTerm } from './terms';
import { needsLooseTypes } from './typing';

const SOFTNESS: Record<Softness, string> = {
  counts: 'it keeps a count',
  logs: 'it logs',
  exits: 'it exits',
  returns: 'it returns the verdict',
};

const isBorrowing = ({ claim }: Proof): boolean =>
  termsOf(claim).some((root) => someTerm(root, ({ type }) => type === 'provided'));

export class HelperMeaning implements Meaning {
  readonly params: string[];
  /** Each call has its own. */
  readonly forms: Form[] = [];
  private readonly capacity: number;

  constructor(
    private readonly proofs: Proofs,
    private readonly isHardened: boolean,
    readonly returns: Meaning['returns'],
  ) {
    const { node } = proofs.definition;
    this.params = parametersOf(node).map((_, index) => `$${index}`);
    this.capacity = capacityOf(node);
  }

  /** Set for a raw assert, which fails exactly when its first argument is falsy. */
  get condition(): t.Expression | undefined {
    const testsTruth = (count: number): boolean => {
      const proof = this.proofs.general(count);
      return (
        !(proof instanceof Doubt) &&
        proof.claim.kind === 'condition' &&
        proof.claim.condition.text === '$0'
      );
    };
    return testsTruth(1) && testsTruth(2) ? identifier('$0') : undefined;
  }

  get messageAt(): number | undefined {
    return this.capacity > 1 && this.condition ? 1 : undefined;
  }

  read(args: Operand[], context: CallContext): Reading | Refusal {
    const circumstances = { equality: context.equality, isAtHome: this.isAtHome(args) };
    const casting = cast(this.proofs, args.map(shapeOfOperand), circumstances);
    if (casting instanceof Doubt) return this.refusal('not-understood', casting.detail);
    const { proof, messages } = casting;
    const { claim, soft } = proof;
    if (lacksOperand(claim))
      return new Refusal('argument-count', {
        detail: `got ${args.length}, and the check needs more`,
      });
    if (claim.kind === 'constant' && claim.passes) return this.refusal('never-throws');
    if (soft && !this.isHardened)
      return this.refusal(
        'never-throws',
        SOFTNESS[soft],
        'convert it with --harden, which makes a failure throw',
      );
    const message = messageOf(messages, args, this.capacity);
    if (message instanceof Refusal) return message;
    const delegation = proof.fallbacks.size ? undefined : delegationOf(claim);
    const reading = delegation && readDelegated(delegation, args, context);
    if (reading && !(reading instanceof Refusal))
      return { ...reading, message: message ?? args.find((one) => one === reading.message) };
    if (reading && claim.kind === 'delegate') return reading;
    const place = {
      hasMessage: message !== undefined,
      mayCallMessage: ((message?.kinds ?? 0) & Kind.function) !== 0,
      isTypeScript: context.isTypeScript,
    };
    const own = this.predicateFor(proof, args.length, circumstances, place);
    const quoted = quotedCallee(claim, args);
    if (quoted !== undefined && !(own && spellsAlike(this.proofs.definition, quoted, own)))
      return this.refusal('not-understood', 'it reads the error of what may be no function');
    const forms = [
      ...(quoted === undefined ? this.formsInPlace(proof, args, circumstances, place) : []),
      ...(own ? [own.form] : []),
    ];
    if (!forms.length) return this.refusal('not-understood', 'its check has no raw form');
    const operands = Object.fromEntries(args.map((operand, index) => [`$${index}`, operand]));
    return { operands, message, forms, predicate: own?.predicate };
  }

  /** One function for all calls is better than one for each shape of call. */
  private predicateFor(
    proof: Proof,
    count: number,
    circumstances: Circumstances,
    { isTypeScript }: Place,
  ): Own | undefined {
    const general = this.proofs.general(count, circumstances);
    const isShared =
      !(general instanceof Doubt) &&
      !isBorrowing(general) &&
      general.soft === proof.soft &&
      [...general.mentioned].every((index) => proof.mentioned.has(index));
    return (
      (isShared && predicateOf(this.proofs, general, isTypeScript)) ||
      predicateOf(this.proofs, proof, isTypeScript)
    );
  }

  private formsInPlace(
    proof: Proof,
    args: Operand[],
    circumstances: Circumstances,
    place: Place,
  ): Form[] {
    const written = (one: Proof): Form[] => {
      const { claim } = one;
      const isIllTyped =
        place.isTypeScript &&
        claim.kind === 'condition' &&
        needsLooseTypes(claim.condition, this.proofs.definition.node);
      return !isIllTyped && keepsOrder(termsOf(claim), args) ? formsOf(one, place) : [];
    };
    const byName = proof.inlines ? this.proofByName(proof, args, circumstances) : undefined;
    if (!byName) return written(proof);
    const isShort = !termsOf(proof.claim).some((root) =>
      someTerm(root, ({ type }) => /^(logical|conditional|callback)$/.test(type)),
    );
    return (isShort ? [proof, byName] : [byName, proof]).flatMap(written);
  }

  /** `isEqual(a, b)` is better than a copy of `isEqual`, where the call can get at that name. */
  private proofByName(
    { mentioned, soft }: Proof,
    args: Operand[],
    circumstances: Circumstances,
  ): Proof | undefined {
    const proof = this.proofs.for(args.map(shapeOfOperand), { ...circumstances, borrowsAll: true });
    if (proof instanceof Doubt || proof.claim.kind !== 'condition' || proof.soft !== soft)
      return undefined;
    const isAlike =
      proof.mentioned.size === mentioned.size &&
      [...mentioned].every((index) => proof.mentioned.has(index));
    return isAlike ? proof : undefined;
  }

  private isAtHome(args: Operand[]): boolean {
    const { file } = this.proofs.definition;
    const node = args[0]?.node;
    return (
      file.program.sourceType !== 'script' ||
      (!!node && ancestor(node, ({ type }) => type === 'Program') === file.program)
    );
  }

  private refusal(
    reason: 'not-understood' | 'never-throws',
    detail?: string,
    nextStep?: string,
  ): Refusal {
    const { file, node } = this.proofs.definition;
    return new Refusal(reason, { detail, nextStep, definition: file.locate(node) });
  }
}
