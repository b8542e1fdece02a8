// Whether a condition does what the definition did on one path: the same calls in the same order,
// and the same reads between them. Only the making of a message may be lost.
import { borrowedBy } from '../meaning/borrowed';
import { Unreadable } from '../meaning/condition';
import { Kind, NULLISH } from '../operands/kinds';
import { providedName } from '../syntax/shape';
import { TAME } from './operators';
import type { Path } from './path';
import { isCallOf, type Term } from './terms';

/** Text cannot be made of these, so the old call threw. */
function breaksFormatting(format: Term, { facts }: Path): boolean {
  if (isCallOf(format, 'String') || format.type === 'opaque') return false;
  const kinds = isCallOf(format, 'JSON.stringify') ? Kind.bigint : Kind.symbol;
  return format.parts.some((part) => facts.is(part, kinds));
}

/** Whether a message may be made with this and then be lost. */
export function isIngredient({ act, type, name, parts }: Term, { facts }: Path): boolean {
  if (act !== 'reads') return act !== 'calls';
  const owner = type === 'member' ? parts[0] : name.startsWith('Object.') ? parts[1] : undefined;
  return owner !== undefined && !(facts.kindsOf(owner) & NULLISH);
}

/** Whether a later test on the path showed that it could not have thrown. */
function provesHarmless({ act, type, name, parts }: Term, { facts }: Path): boolean {
  if (act === 'converts')
    return parts.every((part) => part.type === 'built-in' || facts.is(part, TAME));
  return type === 'member' && name === 'length' && facts.is(parts[0]!, Kind.array | Kind.string);
}

function markIngredients(one: Term, path: Path, spared: Set<string>): void {
  if (isIngredient(one, path)) spared.add(one.key);
  for (const part of one.parts) markIngredients(part, path, spared);
}

function described({ type, name }: Term): string {
  if (type === 'opaque') return name;
  if (type === 'member') return name ? `reading \`${name}\`` : 'reading an item';
  if (type === 'passes') return 'an assertion';
  if (type === 'throws' || /^\d*$/.test(name)) return 'a callback';
  return `\`${borrowedBy(name)?.name ?? providedName(name) ?? name}\``;
}

/** Throws unless evaluating `kept`, in order, stands for all that the path did. */
export function checkActs(path: Path, kept: readonly Term[]): void {
  const done = new Set(path.acts.map(({ key }) => key));
  const spared = new Set<string>();
  const hasCalls = path.epoch > path.firstEpoch;
  let epoch = path.firstEpoch;

  function visit(one: Term): void {
    if (one.type === 'opaque') return;
    if (one.type !== 'callback') one.parts.forEach(visit);
    if (!one.act) return;
    // What a loop took from outside may be stale in its second round.
    if (one.epoch !== epoch || (hasCalls && !done.has(one.key)))
      throw new Unreadable('a value that is used twice, or after other code has run');
    spared.add(one.key);
    if (one.act === 'calls') epoch++;
  }

  kept.forEach(visit);
  const lost = path.acts.filter(({ key }) => !spared.has(key));
  const excused = new Set<string>();
  for (const one of lost) {
    if (one.act === 'looks' || provesHarmless(one, path)) excused.add(one.key);
    const isText = one.act === 'formats' ? !breaksFormatting(one, path) : one.kinds === Kind.string;
    if (isText) markIngredients(one, path, excused);
  }
  const unexcused = lost.filter((one) => !excused.has(one.key) || path.deliberate.has(one));
  // The reads before a call are usually lost because that call is.
  const missing = unexcused.findLast(({ act }) => act === 'calls') ?? unexcused[0];
  if (!missing) return;
  throw new Unreadable(`${described(missing)} may check or change something`);
}
