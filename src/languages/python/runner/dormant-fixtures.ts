// Fixtures of a class that pytest runs, and that nose ignored or could not call.
import { decoratorsOf, docstringOf } from '../syntax/tree';
import type { Member, PyClass } from './classes';
import { bodyOf, parametersOf, requiredParametersOf } from './definitions';
import { CLASS_SLOTS, METHOD_SLOTS, type Slot } from './fixture-names';
import type { Family, Hierarchy, PlacedStep } from './hierarchy';
import { cannotMove, isIgnored } from './pass';
import { isRunByNose, mayBeRunByNose } from './past-runner';

const IDLE = /^(pass|\.\.\.)$/;

function statementsOf({ owner: { file }, binding: { kind, node, value } }: Member): string[] {
  if (kind !== 'function') return value?.type === 'none' ? [] : [file.textOf(value ?? node)];
  const body = bodyOf(node);
  return body.children
    .slice(docstringOf(body) ? 1 : 0)
    .map((statement) => file.textOf(statement))
    .filter((text) => !IDLE.test(text));
}

/** Whether a `setup_method` or `teardown_method` does something that did not happen under nose. */
function isDormant({ suite }: Hierarchy, one: PyClass, slot: Slot, member: Member): boolean {
  const statements = statementsOf(member);
  if (!statements.length || !mayBeRunByNose(suite, one.file)) return false;
  if (one.isTestCase) return true;
  const run = slot.spellings.find((name) => one.find([name]));
  if (run) {
    const mentionsRun = new RegExp(`\\b${run}\\b`);
    const forwards = new RegExp(`^(${run}|self\\.(${run}|_initialize\\w*)\\(\\))$`);
    // One that does not call nose's at all is reported where nose's is moved.
    return (
      statements.some((text) => mentionsRun.test(text)) &&
      !statements.every((text) => forwards.test(text))
    );
  }
  // Without a parameter for the method, it may be a fixture that an earlier run renamed.
  return (
    parametersOf(member.binding.node).length > 1 ||
    [one, member.owner].some(({ file }) => isRunByNose(suite, file))
  );
}

/** nose calls it on the class with no argument, while pytest passes the class. */
const lacksClassmethod = ({ binding: { kind, node } }: Member): boolean =>
  kind === 'function' &&
  !decoratorsOf(node).length &&
  parametersOf(node)[0]?.type === 'identifier' &&
  !requiredParametersOf(node).length;

export function dormantFixturesIn(hierarchy: Hierarchy, family: Family): PlacedStep[] {
  const { selection, suite } = hierarchy;
  const steps: PlacedStep[] = [];
  const leave = (one: PyClass, member: Member, detail: string, nextStep: string): void => {
    const { file } = member.owner;
    const { name, node } = member.binding;
    if (selection.isPytestFixture(file, node) || isIgnored(file, node)) return;
    const place = hierarchy.placeFor(one, file, node);
    if (place) steps.push({ ...place, name, refusal: cannotMove(detail, nextStep) });
  };
  for (const one of family.filter((each) => selection.isTestClass(each))) {
    for (const slot of METHOD_SLOTS) {
      const member = one.find([slot.target]);
      if (member && isDormant(hierarchy, one, slot, member))
        leave(
          one,
          member,
          'pytest runs a method of this name for every test, and nose did not',
          'rename it, unless that is what you want',
        );
    }
    for (const { spellings } of CLASS_SLOTS) {
      const member = spellings.map((name) => one.find([name])).find(Boolean);
      if (member && lacksClassmethod(member) && mayBeRunByNose(suite, one.file))
        leave(
          one,
          member,
          'nose failed to call it, since it is no classmethod, and pytest may run it',
          'add @classmethod, and check the results of the class',
        );
    }
  }
  return steps;
}
