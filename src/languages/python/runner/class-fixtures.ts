// A class's fixtures get pytest's names. Where a rename is not safe, a new method calls the old one.
import { decoratorsOf, callOf, type Node } from '../syntax/tree';
import type { SourceFile } from '../syntax/source-file';
import type { Member, PyClass } from './classes';
import { freeName, parametersOf, requiredParametersOf } from './definitions';
import { CLASS_SLOTS, METHOD_SLOTS, type Slot } from './fixture-names';
import type { Family, Hierarchy, PlacedStep } from './hierarchy';
import { renameMembers } from './member-renames';
import { cannotMove } from './pass';

const NOT_COLLECTED = 'pytest does not collect a class that has one';

/** pytest passes an argument to a fixture that seems to take one, as any wrapper does. */
const takesNothing = (file: SourceFile, method: Node): boolean =>
  parametersOf(method).length < 2 &&
  decoratorsOf(method).every((one) => /^(class|static)method$/.test(file.textOf(one)));

const textOf = ({ owner, binding }: Member): string =>
  owner.file.textOf(binding.value ?? binding.node);

export class ClassFixtures {
  readonly steps: PlacedStep[] = [];
  private readonly tests: PyClass[];

  constructor(
    private readonly hierarchy: Hierarchy,
    private readonly family: Family,
  ) {
    this.tests = family.filter((one) => hierarchy.selection.isTestClass(one));
  }

  moveClassFixtures(): void {
    const hasTestCase = this.family.some((one) => one.isTestCase);
    for (const slot of CLASS_SLOTS) {
      const needy = this.tests.filter((one) => {
        const name = this.pick(one, slot);
        return name && name !== slot.target && !(one.isTestCase && name === slot.unittest);
      });
      for (const one of this.tests)
        if (one.isTestCase && one.find([slot.unittest]) && this.pick(one, slot) !== slot.unittest)
          this.leave(
            one,
            slot.unittest,
            `nose ran ${this.pick(one, slot)} in its place, and pytest runs both`,
            'merge the two',
          );
      const names = slot.spellings.filter((name) => !hasTestCase || name !== slot.unittest);
      if (needy.length && !this.rename(slot, names, this.family, needy))
        this.forward(slot, needy, (one) => [this.pick(one, slot)!]);
    }
  }

  moveMethodFixtures(isRunBySpec: (one: PyClass) => boolean): void {
    const plain = this.tests.filter((one) => !one.isTestCase && !isRunBySpec(one));
    for (const one of this.tests.filter(isRunBySpec))
      if (one.find(['__init__']))
        this.leave(one, '__init__', NOT_COLLECTED, 'move its work to setup');
    const initializer = this.moveConstructors(plain);
    for (const slot of METHOD_SLOTS) {
      const callsOf = (one: PyClass): string[] => {
        const isFirst = initializer && slot === METHOD_SLOTS[0] && one.find(['__init__']);
        return [isFirst ? initializer : undefined, this.pick(one, slot)].filter(
          (name) => name !== undefined,
        );
      };
      const needy = plain.filter((one) => callsOf(one).length && this.lacks(one, slot));
      const canRename = !initializer || slot !== METHOD_SLOTS[0];
      const candidates = this.family.filter((one) => !one.isTestCase && !isRunBySpec(one));
      if (needy.length && !(canRename && this.rename(slot, slot.spellings, candidates, needy)))
        this.forward(slot, needy, callsOf);
    }
  }

  /** The spelling that nose runs. */
  private pick(one: PyClass, { spellings }: Slot): string | undefined {
    const member = spellings.map((name) => one.find([name])).find(Boolean);
    if (!member || member.binding.value?.type === 'none') return undefined;
    const { owner, binding } = member;
    return this.hierarchy.selection.isPytestFixture(owner.file, binding.node)
      ? undefined
      : binding.name;
  }

  /** Whether pytest would not run the fixture, and can be made to. */
  private lacks(one: PyClass, slot: Slot): boolean {
    const name = this.pick(one, slot);
    const { selection } = this.hierarchy;
    const calls = (member: Member): boolean => new RegExp(`\\b${name}\\b`).test(textOf(member));
    const existing = one.find([slot.target]);
    for (let around: PyClass | undefined = one; around; around = around.outer) {
      const fixtures = around.visible.filter(({ owner, binding }) =>
        selection.isPytestFixture(owner.file, binding.node),
      );
      if (fixtures.some(calls)) return false;
    }
    if (existing && name && !calls(existing))
      this.leave(
        one,
        name,
        `the class also has a ${slot.target}, which nose did not run`,
        'merge the two',
      );
    else if (!existing && name === slot.unittest && one.unknownBase)
      this.leave(
        one,
        name,
        `${one.unknownBase} may be a TestCase, which runs it already`,
        `if it is not, rename it to ${slot.target}`,
      );
    else return !existing;
    return false;
  }

  private rename(slot: Slot, names: readonly string[], among: Family, needy: PyClass[]): boolean {
    const definitionsOf = (one: PyClass): Node[] =>
      names.flatMap((name) => one.own(name)?.node ?? []);
    const owners = among.filter((one) => definitionsOf(one).length);
    const isShared = this.family.some(
      (one) =>
        (!among.includes(one) || (one.unknownBase && !one.isTestCase)) &&
        one.order.some((base) => owners.includes(base)),
    );
    const isSafe =
      !isShared &&
      (names.includes(slot.target) || this.family.every((one) => !one.own(slot.target))) &&
      owners.every((one) => definitionsOf(one).every((node) => takesNothing(one.file, node))) &&
      [...needy, ...this.tests.filter((one) => one.find([slot.target]))].every(
        (one) => one.find(names)?.binding.name === this.pick(one, slot),
      );
    const steps =
      isSafe && renameMembers(this.hierarchy, this.family, { names, to: slot.target, owners });
    if (steps) this.steps.push(...steps);
    return Boolean(steps);
  }

  /** Bases that have the fixture, and can make the same calls for several tests that inherit from them. */
  private hostsOf(
    slot: Slot,
    needy: PyClass[],
    callsOf: (one: PyClass) => string[],
  ): Map<PyClass, string[]> {
    const hosts = new Map<PyClass, string[]>();
    for (const base of this.family) {
      const heirs = this.family.filter(({ order }) => order.includes(base));
      const tests = heirs.filter((one) => this.tests.includes(one));
      const calls = tests.length > 1 ? callsOf(tests[0]!) : [];
      const fits =
        calls.length === 1 &&
        base.find(calls) !== undefined &&
        heirs.every((one) => !one.unknownBase && !one.own(slot.target)) &&
        tests.every((one) => needy.includes(one) && callsOf(one).join() === calls[0]);
      if (fits) hosts.set(base, calls);
    }
    return hosts;
  }

  /** Gives each class a method that makes its calls, unless it inherits just that. */
  private forward(slot: Slot, needy: PyClass[], callsOf: (one: PyClass) => string[]): void {
    const isOfClass = CLASS_SLOTS.includes(slot);
    const self = isOfClass ? 'cls' : 'self';
    const added = new Map<PyClass, string>();
    const hosts = this.hostsOf(slot, needy, callsOf);
    const classes = [...new Set([...hosts.keys(), ...this.tests])];
    for (const one of classes.sort((a, b) => a.order.length - b.order.length)) {
      const calls = hosts.get(one) ?? (needy.includes(one) ? callsOf(one) : []);
      const method = calls.length
        ? [
            ...(isOfClass ? ['@classmethod'] : []),
            `def ${slot.target}(${self}):`,
            ...calls.map((name) => `    ${self}.${name}()`),
          ].join('\n')
        : `${slot.target} = None`;
      const source = one.order.find((base) => added.has(base) || base.own(slot.target));
      const inherited = source && added.get(source);
      if (inherited === method || (!calls.length && !inherited)) continue;
      if (!this.hierarchy.canEdit(one.file, one.node)) continue;
      added.set(one, method);
      const { file, node } = one;
      this.steps.push({
        file,
        name: calls.at(-1) ?? slot.unittest,
        at: node.child('name')!,
        member: { of: node, lines: method },
      });
    }
  }

  /** pytest collects no class with a constructor. Returns the constructor's new name if it must be called. */
  private moveConstructors(plain: PyClass[]): string | undefined {
    const { family, hierarchy } = this;
    for (const one of plain)
      if (one.find(['__new__']))
        this.leave(one, '__new__', NOT_COLLECTED, 'move its work to setup_method');
    const needy = plain.filter((one) => one.find(['__init__']));
    if (!needy.length) return undefined;
    const isAbove = (base: PyClass): boolean => needy.some(({ order }) => order.includes(base));
    const owners = family.filter((one) => one.own('__init__') && isAbove(one));
    const heirs = family.filter(({ order }) => order.some((base) => owners.includes(base)));
    const isSafe =
      heirs.every(
        (one) => !one.unknownBase && !one.find(['setup_method']) && !this.isInstantiated(one),
      ) && needy.every((one) => !requiredParametersOf(one.find(['__init__'])!.binding.node).length);
    const isAlone =
      family.every((one) => !one.find(METHOD_SLOTS[0]!.spellings)) &&
      owners.every((one) => takesNothing(one.file, one.own('__init__')!.node));
    const to = isAlone
      ? 'setup_method'
      : freeName('_initialize', (name) => family.some((one) => one.own(name)));
    const steps = isSafe && renameMembers(hierarchy, family, { names: ['__init__'], to, owners });
    if (steps) this.steps.push(...steps);
    else
      for (const one of needy)
        this.leave(
          one,
          '__init__',
          `${NOT_COLLECTED}, and other code relies on it`,
          'move its work to setup_method',
        );
    return steps && !isAlone ? to : undefined;
  }

  private isInstantiated(one: PyClass): boolean {
    return this.hierarchy.files.some((file) =>
      [
        ...(file.scopes.references.get(one.name) ?? []),
        ...(file.scopes.attributes.get(one.name) ?? []),
      ].some((node) => callOf(node) && this.hierarchy.selection.classes.named(file, node) === one),
    );
  }

  private leave(one: PyClass, name: string, detail: string, nextStep: string): void {
    const { file, node } = one;
    const own = one.own(name)?.node;
    if (!this.hierarchy.canEdit(file, own ?? node)) return;
    const at = own?.child('name') ?? own ?? node.child('name')!;
    this.steps.push({ file, name, at, refusal: cannotMove(detail, nextStep) });
  }
}
