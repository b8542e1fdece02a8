// Runs the calls of a generated helper before and after their conversion.
import assert from 'node:assert';
import { createRequire } from 'node:module';
import {
  SUPPORT,
  UNPRINTABLE,
  randomCall,
  randomDefinition,
  randomFrom,
  valuesWith,
} from './definitions.mjs';

const require = createRequire(import.meta.url);

export const CALLS = Number(process.env.CALLS ?? 8);
const TRIALS = 24;

// Node's own would look for the source of a failing call.
const quickAssert = Object.assign((holds) => {
  if (!holds) throw new Error('falsy');
}, assert);

function load(code) {
  const effects = [];
  const note = (effect) => void effects.push(effect);
  let values;
  const given = (index) => (note(`argument ${index}`), values[index]);
  const modules = (id) => (id === 'node:assert' ? quickAssert : require(id));
  const { calls, reset, failures } = new Function('require', 'note', 'given', code)(
    modules,
    note,
    given,
  );
  const makers = [...valuesWith(note), ...UNPRINTABLE];
  return (call, [first, second, isStrict]) => {
    const value = makers[first]();
    values = [value, second === undefined ? value : makers[second]()];
    effects.length = 0;
    reset(isStrict);
    try {
      calls[call](...values);
      return { passes: failures() === 0, effects: [...effects] };
    } catch {
      return { passes: false, effects: [...effects] };
    }
  };
}

const isOfArgument = (effect) => effect.startsWith('argument');

/** A failing call may do less than it did, since no message is made. */
function agree(before, after) {
  if (before.passes || after.passes) return JSON.stringify(before) === JSON.stringify(after);
  const ofHelper = ({ effects }) => effects.filter((effect) => !isOfArgument(effect));
  const rest = ofHelper(before).values();
  return ofHelper(after).every((effect) => {
    for (let next = rest.next(); !next.done; next = rest.next())
      if (next.value === effect) return true;
    return false;
  });
}

/** The faults of one helper's conversion. Adds to the totals. */
export function examine(convert, seed, totals) {
  const random = randomFrom(seed);
  const definition = randomDefinition(random);
  const calls = Array.from({ length: CALLS }, () => randomCall(random, definition));
  const list = calls.map((call) => `(x0, x1) => { ${call}; },`).join('\n');
  const source = `${SUPPORT}${definition.code}\nconst calls = [\n${list}\n];\nreturn { calls, reset, failures: () => failed };\n`;
  const options = { harden: definition.isSoft };
  const { code, findings } = convert(source, 'generated.test.cjs', options);
  const firstLine = source.slice(0, source.indexOf('const calls')).split('\n').length + 1;
  const converted = findings.filter(
    ({ status, line }) => status === 'converted' && line >= firstLine,
  );
  totals.definitions += Number(converted.length > 0);
  totals.calls += converted.length;
  const faults = [];
  if (convert(code, 'generated.test.cjs', options).edits.length)
    faults.push('a second run converts more');

  const written = code.slice(code.indexOf('const calls')).split('\n').slice(1);
  const [before, after] = [load(source), load(code)];
  // A message that could not be made no longer fails the call.
  const makesText = /String\(|JSON|`|" \+|toString/.test(definition.code);
  const pool = valuesWith().length + (makesText ? 0 : UNPRINTABLE.length);
  for (const { line } of converted) {
    const hasLateMessage = /, !?given\(\d\)\); },$/.test(written[line - firstLine]);
    for (let trial = 0; trial < TRIALS; trial++) {
      const first = random.below(pool);
      const choice = [
        first,
        random.pick([undefined, first, random.below(pool), random.below(pool)]),
        random.chance(0.5),
      ];
      const results = [before(line - firstLine, choice), after(line - firstLine, choice)];
      // A message comes after the condition, and so after anything that the condition calls.
      if (hasLateMessage)
        for (const result of results)
          result.effects.sort((a, b) => isOfArgument(b) - isOfArgument(a));
      totals.runs++;
      totals.passing += Number(results[0].passes);
      if (!agree(...results))
        faults.push(`${calls[line - firstLine]} on ${choice}: ${JSON.stringify(results)}`);
    }
  }
  return faults.length
    ? [`seed ${seed}: ${faults[0]}\n${definition.code}\n${code.slice(code.indexOf('const calls'))}`]
    : [];
}
