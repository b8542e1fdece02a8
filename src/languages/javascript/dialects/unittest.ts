import type { Dialect } from '../meaning/table';
import { nose } from './nose';

/** Nose's names are unittest's methods in snake case, so the table is the same. */
function inCamelCase<Value>(table: ReadonlyMap<string, Value>): Map<string, Value> {
  const entries = [...table].filter(([name]) => !/^(ok_|eq_|assert_eq|assert_ne)$/.test(name));
  return new Map(
    entries.map(([name, value]) => [
      name.replace(/_(.)/g, (_, letter: string) => letter.toUpperCase()),
      value,
    ]),
  );
}

export const unittest: Dialect = {
  name: 'unittest',
  meanings: inCamelCase(nose.meanings),
  left: inCamelCase(nose.left),
};
