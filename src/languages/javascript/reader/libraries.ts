// A call, inside a helper, of an assertion whose meaning is in a table.
import { Refusal } from '../../../model/reasons';
import { Unreadable } from '../meaning/condition';
import { NODE_MODULE } from '../dialects/node';
import { absent, given } from '../meaning/guards';
import { operandsByName, wrongCount, type CallContext, type Meaning } from '../meaning/meaning';
import { formsOf, when } from '../meaning/table';
import type { Value } from '../meaning/values';
import { ANY, Kind } from '../operands/kinds';
import { Pieces, type Operand } from '../operands/operand';
import { fill, provided, providedName, shapeOf } from '../syntax/shape';
import { neverPasses } from './doomed';
import { MISSING } from './functions';
import { Thrown, type Frame, type Held, type Machine } from './machine';
import { termOf } from './outside';
import { UNDEFINED, isConstant, named, term, type Term } from './terms';
import { emptyFrame } from './variables';

/** A form that throws, as opposed to a condition. */
const isMethodForm = (write: string): boolean => /^\$\$(assert|(notD|d)eepEqual)[.$]/.test(write);

const takingCallback = (method: string): Meaning => {
  const forms = formsOf([
    when(given('expected'), `assert.${method}(run, expected)`),
    when(absent('expected'), `assert.${method}(run)`),
  ]);
  return {
    params: ['run', 'expected', 'msg'],
    messageAt: 2,
    forms,
    read: (args) =>
      wrongCount(1, 3, args.length) ?? {
        operands: operandsByName(['run', 'expected'], args),
        message: args[2],
        forms,
      },
  };
};

const CALLBACK_METHODS = new Map(
  ['throws', 'doesNotThrow'].map((name) => [name, takingCallback(name)]),
);

/** These are in no table, since there is nothing plainer to convert them to. */
export const callbackMethod = (value: Value): Meaning | undefined =>
  value.kind === 'external' && NODE_MODULE.test(value.module)
    ? CALLBACK_METHODS.get(value.path.at(-1) ?? '')
    : undefined;

/** The first form that is a plain condition and fits what is known of the arguments. */
export function conditionOf(
  machine: Machine,
  meaning: Meaning,
  args: readonly Term[],
  frame: Frame,
): Term {
  const { facts } = machine.path;
  const operands = args.map((one, index): Operand => ({
    template: `$${index}`,
    kinds: facts.kindsOf(one),
    number: typeof one.value === 'number' ? one.value : undefined,
  }));
  const context: CallContext = {
    pieces: new Pieces(),
    equality: machine.setting.equality,
    isTypeScript: false,
  };
  const reading = meaning.read(operands, context);
  const form =
    reading instanceof Refusal
      ? undefined
      : reading.forms.find(
          ({ write, guard }) =>
            !isMethodForm(write) && (guard?.(reading.operands, context) ?? true),
        );
  if (reading instanceof Refusal || !form || form.write.includes(provided('own')))
    throw new Unreadable('an assertion that has no plain condition');
  const text = fill(form.write, (name) =>
    Object.hasOwn(reading.operands, name) ? reading.operands[name]?.template : undefined,
  );
  const hole = (name: string): Term | undefined =>
    providedName(name)
      ? named('provided', name)
      : /^\$\d+$/.test(name)
        ? args[Number(name.slice(1))]
        : undefined;
  return termOf(
    machine,
    machine.evaluate(shapeOf(text).root, { ...emptyFrame(frame), given: hole }),
  );
}

/** Without the message, unless that is a plain argument, and without what Node ignores after it. */
function operandsOf({ messageAt, params }: Meaning, args: readonly Term[]): Term[] {
  if (messageAt === undefined) return [...args];
  const kept = args
    .slice(0, Math.max(params.length, messageAt + 1))
    .map((one, index) => (index === messageAt && one.type !== 'argument' ? UNDEFINED : one));
  const isGiven = (one: Term, index: number): boolean =>
    one !== (index === messageAt ? UNDEFINED : MISSING);
  return kept.slice(0, kept.findLastIndex(isGiven) + 1);
}

export function callAssertion(
  machine: Machine,
  meaning: Meaning,
  held: Held[],
  frame: Frame,
): Held {
  const { path, approach, assertions } = machine;
  machine.delegates = true;
  if (meaning.returns === 'promise') throw new Unreadable('an assertion that gives a promise');
  let passes = false;
  if (!neverPasses(meaning)) {
    const args = operandsOf(
      meaning,
      held.map((one) => termOf(machine, one, true)),
    );
    const isPlain =
      (meaning.forms.length === 1 ||
        args.every((one, index) => isConstant(one) || index === meaning.messageAt)) &&
      !isMethodForm(meaning.forms[0]!.write) &&
      !meaning.forms[0]!.write.includes('$$') &&
      !path.catching;
    const name =
      [...assertions].find(([, known]) => known === meaning)?.[0] ?? `assertion${assertions.size}`;
    assertions.set(name, meaning);
    const text = `${name}(${args.map((one) => one.text).join()})`;
    passes = path.decide(
      isPlain || approach.expandsLibraries
        ? conditionOf(machine, meaning, args, frame)
        : path.perform(term('passes', name, args, text, Kind.boolean), 'calls'),
    );
  }
  if (!passes) throw new Thrown(path.opaque("an assertion's error", Kind.otherObject));
  return meaning.returns ? path.opaque("an assertion's result", ANY) : UNDEFINED;
}
