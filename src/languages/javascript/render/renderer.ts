// Turns one call and its meaning into the parts of a raw assert.
import type * as t from '@babel/types';
import type { Part } from '../../../model/edits';
import type { EqualityMode } from '../../../model/options';
import { Refusal } from '../../../model/reasons';
import { OWN_PREDICATE } from '../dialects/derived';
import type { AssertBindings, AssertChoice } from '../imports/assert-binding';
import type { Predicates, Supply } from '../imports/predicates';
import type { CallContext, Meaning, Reading } from '../meaning/meaning';
import { Pieces } from '../operands/operand';
import type { TypeFacts } from '../operands/type-facts';
import type { Helper } from '../resolve/helpers';
import { ArgumentList } from '../syntax/argument-list';
import { lookup } from '../syntax/bindings';
import type { Call } from '../syntax/nodes';
import { fill, pieceNumber, provided, providedName, shapeOf, type Shape } from '../syntax/shape';
import type { SourceFile } from '../syntax/source-file';
import type { Style } from '../syntax/style';
import { Layout } from './layout';
import { keepsEvaluation } from './order';
import type { TypeScriptForms } from './typescript';

export interface Rendering {
  parts: Part[];
  assert: AssertChoice;
  supplies: Supply[];
  comparesDeeply: boolean;
}

export interface RenderContext {
  file: SourceFile;
  style: Style;
  equality: EqualityMode;
  types?: TypeFacts;
  asserts: AssertBindings;
  predicates: Predicates;
  typeScript?: TypeScriptForms;
}

const ASSERT = provided('assert');
const METHOD_CALL = /^\$\$assert\.(\w+)/;

/** With the message in a second place, `a < b, c > (d)` could be read as a generic call. */
const mayCloseTypeArguments = (node: t.Node | undefined): boolean =>
  node?.type === 'BinaryExpression' && node.operator.startsWith('>') && !node.extra?.parenthesized;

function wholeCall(check: string, message: string | undefined): string {
  if (!METHOD_CALL.test(check)) return `${ASSERT}(${check}${message ? `, ${message}` : ''})`;
  return message ? `${check.slice(0, -1)}${check.endsWith('()') ? '' : ', '}${message})` : check;
}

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
      types: context.types,
    };
    const reading = meaning.read(
      this.call.arguments.map((argument) => pieces.add(argument)),
      callContext,
    );
    if (reading instanceof Refusal) return reading;
    let refusal: Refusal | undefined;
    for (const { guard, write } of reading.forms) {
      if (guard && !guard.holds(reading.operands, callContext)) continue;
      const result = this.tryForm(write, reading);
      if (!(result instanceof Refusal)) return result;
      // A later form cannot help with these two, and its own trouble would mislead.
      if (!refusal || !/^(type-check|comment)$/.test(refusal.reason)) refusal = result;
    }
    return refusal ?? new Refusal('unclear-argument');
  }

  private tryForm(write: string, { operands, message, predicate }: Reading): Rendering | Refusal {
    const { call, pieces, helper } = this;
    const { file, style, asserts, predicates, typeScript } = this.context;
    const method = METHOD_CALL.exec(write)?.[1];
    if (helper.isNodeMethod && method === helper.name)
      return new Refusal('type-check', { detail: 'later code needs its narrowing' });

    let check: string | undefined = fill(write, (name) =>
      Object.hasOwn(operands, name) ? operands[name]?.template : undefined,
    );
    let note = message?.template;
    if (note && check.includes('<') && mayCloseTypeArguments(message?.node)) note = `(${note})`;
    const messagePiece = pieces.all.find(({ node }) => node === message?.node);
    if (!keepsEvaluation(shapeOf(wholeCall(check, note)), pieces, messagePiece))
      return new Refusal('evaluation-order');

    const typed = { call, pieces: pieces.all, narrows: helper.narrows };
    if (typeScript) {
      check = typeScript.adjust(check, typed);
      if (!check) return new Refusal('type-check', { detail: 'later code needs its narrowing' });
      note &&= typeScript.message(note, message?.node);
    }
    const shape = shapeOf(
      (typeScript?.needsVoid(check, typed) ? 'void ' : '') + wholeCall(check, note),
    );
    const hidden = this.hiddenGlobal(shape);
    if (hidden) return new Refusal('shadowed', { detail: hidden });
    const assert = asserts.choose(call, method, note !== undefined);
    if (assert instanceof Refusal) return assert;

    const names = new Map([[ASSERT, assert.name]]);
    const supplies: Supply[] = [];
    for (const { name } of shape.free) {
      if (names.has(name) || !providedName(name)) continue;
      const supply =
        name === OWN_PREDICATE ? predicates.own(predicate!) : predicates.named(providedName(name)!);
      if (supply instanceof Refusal) return supply;
      names.set(name, supply.name);
      supplies.push(supply);
    }
    const parts = new Layout(new ArgumentList(file, call), style).write(
      shape,
      pieces.all,
      (name) => names.get(name) ?? name,
    );
    const comparesDeeply = /[dD]eepStrictEqual/.test(write);
    return parts ? { parts, assert, supplies, comparesDeeply } : new Refusal('comment');
  }

  /** A built-in that the shape needs and a local variable hides. A user's template may mean the local. */
  private hiddenGlobal({ free }: Shape): string | undefined {
    const isStated = this.helper.origin.kind === 'stated';
    const isBuiltIn = (node: t.Identifier): boolean =>
      pieceNumber(node) === undefined &&
      !providedName(node.name) &&
      (!isStated || node.name in globalThis);
    return free.find((node) => isBuiltIn(node) && lookup(node.name, this.call))?.name;
  }
}

export const renderCall = (
  call: Call,
  helper: Helper,
  meaning: Meaning,
  context: RenderContext,
): Rendering | Refusal => new CallRenderer(call, helper, context).render(meaning);
