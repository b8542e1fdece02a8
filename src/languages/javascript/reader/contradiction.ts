// Whether what the user states of a helper goes against what its definition says.
import { Refusal } from '../../../model/reasons';
import { Unreadable } from '../meaning/condition';
import type { CallContext, Meaning, Reading } from '../meaning/meaning';
import { UNRELATED } from '../meaning/values';
import { ANY } from '../operands/kinds';
import { Pieces, type Operand } from '../operands/operand';
import { SourceFile } from '../syntax/source-file';
import { evaluate } from './expressions';
import { Facts } from './facts';
import { conditionOf } from './libraries';
import { Machine, firstApproach, type Setting } from './machine';
import { explore } from './path';
import { execute } from './statements';
import { constant, type Primitive } from './terms';

const MOST_ARGUMENTS = 4;

/** Values on which every kind of equality agrees. Which kind applies is the user's to choose. */
const SAMPLES: Primitive[][] = [[true], [false], [1, 1], [1, 2], [2, 1]];

const NOWHERE: Setting = {
  surroundings: { valueOf: () => UNRELATED, meaningOf: () => undefined },
  equality: 'auto',
  isCalledIn: () => false,
};

function readingOf(meaning: Meaning, args: Operand[]): Reading | undefined {
  const context: CallContext = { pieces: new Pieces(), equality: 'auto', isTypeScript: false };
  const reading = meaning.read(args, context);
  return reading instanceof Refusal ? undefined : reading;
}

function verdictOn(meaning: Meaning, values: readonly Primitive[]): boolean | undefined {
  const machine = new Machine(NOWHERE, firstApproach(), { evaluate, execute });
  const frame = {
    file: new SourceFile('stated.js', ''),
    values: new Map(),
    args: [],
    depth: 0,
    isResultUsed: true,
  };
  const args = values.map((value) => constant(value));
  try {
    const leaves = explore(new Facts(), (path) =>
      machine.attempt(path, () => path.decide(conditionOf(machine, meaning, args, frame))),
    );
    return leaves.length === 1 ? (leaves[0]!.outcome as boolean) : undefined;
  } catch (error) {
    if (error instanceof Unreadable) return undefined;
    throw error;
  }
}

function contradictionAt(stated: Meaning, read: Meaning, count: number): string | undefined {
  const args = Array.from({ length: count }, (_, index): Operand => ({
    template: `$${index}`,
    kinds: ANY,
  }));
  const readings = [readingOf(stated, args), readingOf(read, args)];
  if (!readings[0] || !readings[1]) return undefined;
  const [said, found] = readings.map((reading) => args.indexOf(reading!.message!)) as [
    number,
    number,
  ];
  if (found >= 0 && said !== found) return `its message is argument ${found + 1}`;
  if (said >= 0 && said !== found) return `it checks argument ${said + 1}`;
  for (const sample of SAMPLES.filter(({ length }) => length === count - Number(found >= 0))) {
    const values = found < 0 ? sample : sample.toSpliced(found, 0, 'why');
    const [expected, actual] = [verdictOn(stated, values), verdictOn(read, values)];
    if (expected !== undefined && actual !== undefined && expected !== actual)
      return `it ${actual ? 'passes' : 'fails'} on ${sample.join(' and ')}`;
  }
  return undefined;
}

/** What the definition does otherwise, in a few words. Nothing if they agree, or it cannot be told. */
export function contradicts(stated: Meaning, read: Meaning): string | undefined {
  for (let count = MOST_ARGUMENTS; count > 0; count--) {
    const found = contradictionAt(stated, read, count);
    if (found) return found;
  }
  return undefined;
}
