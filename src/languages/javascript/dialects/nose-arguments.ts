// Nose's calling conventions: Python's keyword arguments arrive as an options object.
import { Refusal } from '../../../model/reasons';
import {
  operandsByName,
  wrongCount,
  type CallContext,
  type Form,
  type Meaning,
} from '../meaning/meaning';
import { varied } from '../meaning/table';
import { Kind, NULLISH, definingExpression, isOnly } from '../operands/kinds';
import { numberOperand, type Operand } from '../operands/operand';
import { isFunction, keyName } from '../syntax/nodes';

type Keywords = Partial<Record<string, Operand>>;

function readKeywords(
  options: Operand,
  allowed: string[],
  context: CallContext,
): Keywords | Refusal | undefined {
  if (options.node?.type !== 'ObjectExpression') return undefined;
  const keywords: Keywords = {};
  for (const property of options.node.properties) {
    const name = property.type === 'ObjectProperty' ? keyName(property) : undefined;
    if (property.type !== 'ObjectProperty' || !name || !allowed.includes(name) || keywords[name]) {
      return new Refusal('unclear-argument', {
        nextStep: `give only { ${allowed.join(', ')} } as options`,
      });
    }
    keywords[name] = context.pieces.addPart(options, property.value);
  }
  return keywords;
}

/** Lets the message be given as `{ msg }`. */
export function withKeywordMessage(meaning: Meaning): Meaning {
  return varied(meaning, {
    read(args, context) {
      const reading = meaning.read(args, context);
      if (reading instanceof Refusal || !reading.message) return reading;
      const keywords = readKeywords(reading.message, ['msg'], context);
      if (keywords instanceof Refusal) return keywords;
      return keywords ? { ...reading, message: keywords.msg } : reading;
    },
  });
}

const unclearTolerance = new Refusal('unclear-argument', {
  detail: 'places, delta or message?',
  nextStep: 'write { places } or { delta }',
});

function readTolerance(third: Operand | undefined, context: CallContext): Keywords | Refusal {
  if (!third || isOnly(third.kinds, NULLISH)) return {};
  if (third.kinds === Kind.string) return { msg: third };
  if (third.number === undefined) {
    return readKeywords(third, ['places', 'delta', 'msg'], context) ?? unclearTolerance;
  }
  if (!Number.isFinite(third.number)) return unclearTolerance;
  if (!Number.isInteger(third.number)) return { delta: third };
  // `1.0` is a whole number that was written as a fraction.
  const written = third.node && definingExpression(third.node).extra?.raw;
  return String(written).includes('.') ? unclearTolerance : { places: third };
}

const DEFAULT_PLACES = 7;

/**
 * A difference rounds to zero below half a unit of the last place. The double nearest to that half
 * lies a little to one side of it, which decides between `<` and `<=`. A true tie rounds to even.
 */
function limitFor(places: number): Keywords {
  const half = Number(`5e${-places - 1}`);
  const limit = {
    ...numberOperand(half),
    template: places > 3 ? `5e${-places - 1}` : String(half),
  };
  return places <= 0 || Number(half.toFixed(places)) === 0 ? { atMost: limit } : { below: limit };
}

export function almostRow(forms: Form[]): Meaning {
  return {
    params: ['a', 'b', 'tolerance', 'msg'],
    messageAt: 3,
    forms,
    read(args, context) {
      const tolerance = wrongCount(2, 4, args.length) ?? readTolerance(args[2], context);
      if (tolerance instanceof Refusal) return tolerance;
      const { msg, places, delta } = tolerance;
      if ((places && delta) || (msg && args[3])) return unclearTolerance;
      const digits = places ? places.number : DEFAULT_PLACES;
      const isKnown =
        !delta && digits !== undefined && Number.isInteger(digits) && Math.abs(digits) <= 20;
      // A named constant stays in the code, so that changing it still changes the test.
      const isLiteral =
        !places?.node || /^(NumericLiteral|UnaryExpression)$/.test(places.node.type);
      const operands = {
        a: args[0],
        b: args[1],
        places,
        delta,
        ...(isKnown && isLiteral ? limitFor(digits) : {}),
      };
      return { operands, message: msg ?? args[3], forms };
    },
  };
}

/** `(…fixed, f, ...args)`. Everything after `f` is passed to it, so there is no message. */
export function raisesRow(fixed: string[], forms: Form[]): Meaning {
  const names = [...fixed, 'f'];
  return {
    params: [...names, '...args'],
    forms,
    read(args, context) {
      const refusal = wrongCount(names.length, Infinity, args.length);
      if (refusal) return refusal;
      const operands = operandsByName(names, args);
      const callback = operands.f!.node && definingExpression(operands.f!.node);
      if (callback && isFunction(callback) && callback.async) {
        return new Refusal('unclear-argument', {
          detail: 'an async function rejects instead of throwing',
          nextStep: 'write await assert.rejects(…)',
        });
      }
      if (!(operands.f!.kinds & Kind.function)) {
        return new Refusal('unclear-argument', {
          nextStep: `pass (${names.join(', ')}) in this order`,
        });
      }
      const rest = args.slice(names.length);
      if (rest.some((operand) => !operand.node)) return new Refusal('not-understood');
      if (rest.length) operands.args = context.pieces.addList(rest);
      return { operands, forms };
    },
  };
}
