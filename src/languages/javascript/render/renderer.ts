// Turns one call and its meaning into the parts of a raw assert.
import type * as t from '@babel/types';
import type { Part } from '../../../model/edits';
import type { EqualityMode } from '../../../model/options';
import { Refusal } from '../../../model/reasons';
import { OWN_PREDICATE } from '../dialects/derived';
import type { AssertBindings, AssertChoice } from '../imports/assert-binding';
import type { Predicates, Supply } from '../imports/predicates';
import { isStrictExact } from '../meaning/guards';
import type { CallContext, Form, Meaning, Operands, Reading } from '../meaning/meaning';
import { kindsOf } from '../operands/kinds';
import { Pieces, type Piece } from '../operands/operand';
import type { TypeFacts } from '../operands/type-facts';
import type { Helper } from '../resolve/helpers';
import { ArgumentList } from '../syntax/argument-list';
import { lookup } from '../syntax/bindings';
import type { Call } from '../syntax/nodes';
import { fill, pieceNumber, providedName, shapeOf } from '../syntax/shape';
import type { SourceFile } from '../syntax/source-file';
import type { Style } from '../syntax/style';
import { withoutBooleanNoise } from './booleans';
import { ASSERT, assertionOf, methodOf, type Assertion } from './checks';
import { Layout } from './layout';
import { keepsEvaluation } from './order';
import type { Assessment, TypeScriptForms } from './typescript';

export interface Rendering {
  parts: Part[];
  assert: AssertChoice;
  supplies: Supply[];
  comparesDeeply: boolean;
}

export interface RenderContext {
  file: SourceFile;
  style: Style;
  /** No formatter will lay the result out. */
  isByHand?: boolean;
  equality: EqualityMode;
  types?: TypeFacts;
  asserts: AssertBindings;
  predicates: Predicates;
  typeScript?: TypeScriptForms;
}

/** With the message in a second place, `a < b, c > (d)` could be read as a generic call. */
const mayCloseTypeArguments = (node: t.Node | undefined): boolean =>
  node?.type === 'BinaryExpression' && node.operator.startsWith('>') && !node.extra?.parenthesized;

/** `a === b` as a call of `Object.is`, where that is the same test. */
function withObjectIs(check: string, pieces: readonly Piece[]): string | undefined {
  const { root, text } = shapeOf(check);
  if (root.type !== 'BinaryExpression' || !/^[!=]==$/.test(root.operator)) return undefined;
  const sides = [root.left, root.right];
  const [left, right] = sides.map((side) => kindsOf(pieces[pieceNumber(side) ?? -1]?.node ?? side));
  if (!isStrictExact(left!, right!)) return undefined;
  const operands = sides.map((side) => text.slice(side.start!, side.end!)).join(', ');
  return `${root.operator === '!==' ? '!' : ''}Object.is(${operands})`;
}

const withOperands = (write: string, operands: Operands): string =>
  fill(write, (name) => (Object.hasOwn(operands, name) ? operands[name]?.template : undefined));

const needsNarrowing = (): Refusal =>
  new Refusal('type-check', { detail: 'later code needs its narrowing' });

class CallRenderer {
  private readonly pieces: Pieces;

  constructor(
    private readonly call: Call,
    private readonly helper: Helper,
    private readonly context: RenderContext,
  ) {
    this.pieces = new Pieces(context.types);
  }

  render(meaning: Meaning): Rendering | Refusal {
    const { pieces, context } = this;
    const callContext: CallContext = {
      pieces,
      equality: context.equality,
      isTypeScript: context.file.isTypeScript,
      isStated: this.helper.origin.kind === 'stated',
      types: context.types,
    };
    const reading = meaning.read(
      this.call.arguments.map((argument) => pieces.add(argument)),
      callContext,
    );
    if (reading instanceof Refusal) return reading;
    let refusal: Refusal | undefined;
    for (const form of reading.forms) {
      if (form.guard && !form.guard(reading.operands, callContext)) continue;
      const result = this.tryForm(form, reading);
      if (!(result instanceof Refusal)) return result;
      // A later form cannot help with these two, and its own trouble would mislead.
      if (!refusal || !/^(type-check|comment)$/.test(refusal.reason)) refusal = result;
    }
    return refusal ?? new Refusal('unclear-argument');
  }

  private tryForm(form: Form, reading: Reading): Rendering | Refusal {
    const { helper, pieces } = this;
    if (helper.isNodeMethod && methodOf(form.write) === helper.name) return needsNarrowing();
    const check = withOperands(form.write, reading.operands);
    const shorter = withoutBooleanNoise(check, pieces.all);
    const result = shorter ? this.tryCheck(shorter, form, reading) : undefined;
    return result && !(result instanceof Refusal) ? result : this.tryCheck(check, form, reading);
  }

  private tryCheck(check: string, { asCall }: Form, reading: Reading): Rendering | Refusal {
    const { call, helper, pieces } = this;
    const { typeScript } = this.context;
    if (!typeScript) return this.write(check, reading);

    const typed = { call, pieces: pieces.all, narrows: helper.narrows };
    const attempt = (assessment: Assessment | undefined): Rendering | Refusal => {
      if (!assessment) return needsNarrowing();
      // `void` hides a call from flow analysis, where taking part in it would be an error.
      const result = this.write(assessment.text, reading, assessment.isCircular ? 'void ' : '');
      if (!(result instanceof Refusal)) typeScript.settle(call, assessment);
      return result;
    };
    const plain = typeScript.assess(check, typed);
    if (!plain || (plain.harm === 'none' && !plain.clashes && !plain.isCircular))
      return attempt(plain);
    const ownCall = asCall && withOperands(asCall, reading.operands);
    for (const other of [ownCall, withObjectIs(check, pieces.all)]) {
      const result = other ? attempt(typeScript.assess(other, typed)) : undefined;
      if (result && !(result instanceof Refusal)) return result;
    }
    return attempt(typeScript.withCast(plain, pieces.all));
  }

  private write(check: string, { message, predicate }: Reading, prefix = ''): Rendering | Refusal {
    const { call, pieces } = this;
    const { file, style, asserts, predicates, typeScript, isByHand = false } = this.context;
    let note = message?.template;
    if (note && check.includes('<') && mayCloseTypeArguments(message?.node)) note = `(${note})`;
    const messagePiece = message && pieces.all.find(({ node }) => node === message.node);
    let assertion = assertionOf(check, note);
    if (!keepsEvaluation(assertion.shape, pieces, messagePiece))
      return new Refusal('evaluation-order');

    if (note && typeScript) note = typeScript.message(note, message?.node);
    if (note || prefix) assertion = assertionOf(check, note, prefix);
    const { shape, method, standIn, comparesDeeply } = assertion;
    const hidden = this.hiddenGlobal(assertion);
    if (hidden) return new Refusal('shadowed', { detail: hidden });
    const chosen = standIn ? undefined : asserts.choose(call, method, note !== undefined);
    if (chosen instanceof Refusal) return chosen;

    const names = new Map<string, string>();
    if (chosen) names.set(ASSERT, chosen.name);
    const supplies: Supply[] = [];
    for (const name of assertion.provided) {
      if (names.has(name)) continue;
      const supply =
        name === OWN_PREDICATE ? predicates.own(predicate!) : predicates.named(providedName(name)!);
      if (supply instanceof Refusal) return supply;
      names.set(name, supply.name);
      supplies.push(supply);
    }
    const parts = new Layout(new ArgumentList(file, call), style, isByHand).write(
      shape,
      pieces.all,
      (name) => names.get(name) ?? name,
    );
    if (!parts) return new Refusal('comment');
    const assert = chosen ?? { name: names.get(standIn!)! };
    return { parts, assert, supplies, comparesDeeply };
  }

  /** A built-in that the shape needs and a local variable hides. A user's template may mean the local. */
  private hiddenGlobal({ globals }: Assertion): string | undefined {
    const isStated = this.helper.origin.kind === 'stated';
    return globals.find((name) => (!isStated || name in globalThis) && lookup(name, this.call));
  }
}

export const renderCall = (
  call: Call,
  helper: Helper,
  meaning: Meaning,
  context: RenderContext,
): Rendering | Refusal => new CallRenderer(call, helper, context).render(meaning);
