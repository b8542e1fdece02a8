// `new TestShape().test_sides()` for each test of a class is the class's own block, written out by hand.
import type * as t from '@babel/types';
import { isClass, isMember, keyName } from '../syntax/nodes';
import type { Definition } from './definitions';
import { Obstacle } from './obstacle';
import type { Entry } from './suite';
import { readTestClass } from './test-classes';

function callsAfresh({ handCall }: Entry, { uses }: Definition, method: string): boolean {
  const { callee, call, before } = handCall ?? {};
  if (!isMember(callee) || call?.arguments.length !== 0 || before!.length) return false;
  const made = callee.object as t.NewExpression;
  return (
    made.type === 'NewExpression' &&
    !made.arguments.length &&
    uses.includes(made.callee) &&
    keyName(callee) === method
  );
}

/** Puts one entry for a class in the place of calls that run all of its tests, in their order. */
export function withWholeClasses(calls: Entry[], definitions: Definition[]): Entry[] {
  const entries = [...calls];
  for (const definition of definitions) {
    const { name, value, uses } = definition;
    const testClass = isClass(value) ? readTestClass(name, value) : undefined;
    if (!testClass || testClass instanceof Obstacle) continue;
    const { tests, fixtures, nested } = testClass;
    // These calls ran no fixture, and no case of a generator.
    if (fixtures.length || nested.length || tests.some((one) => one.value.generator)) continue;
    const start = entries.findIndex((_, index) =>
      tests.every((test, offset) =>
        callsAfresh(entries[index + offset] ?? {}, definition, test.name),
      ),
    );
    if (start >= 0 && uses.length === tests.length)
      entries.splice(start, tests.length, { definition, testClass });
  }
  return entries;
}
