// Has pytest collect the classes and methods of a family that nose or spec ran, and no others.
import { decoratorsOf, type Node } from '../syntax/tree';
import type { PyClass } from './classes';
import { freeName, referencesTo, usesName } from './definitions';
import type { Family, Hierarchy, PlacedStep } from './hierarchy';
import { renameMembers } from './member-renames';
import { cannotMove, type Change, type Step } from './pass';
import { mayBeRunByNose } from './past-runner';
import type { Selection } from './selection';
import { declare, testClassName, testFunctionName } from './test-names';
import { replace } from './text';

export class ClassCollection {
  readonly steps: PlacedStep[] = [];
  private readonly selection: Selection;
  /** The `__test__` that each class is given here. */
  private readonly declared = new Map<PyClass, boolean>();
  private readonly renamed = new Map<Node, string>();

  /** `newNames` holds the class names given so far, in all families. */
  constructor(
    private readonly hierarchy: Hierarchy,
    private readonly family: Family,
    private readonly newNames: Set<string>,
  ) {
    this.selection = hierarchy.selection;
  }

  move(): void {
    const tests = this.family.filter((one) => this.selection.isTestClass(one));
    // A class comes after its bases, and after the classes that are nested in them.
    const depthOf = (one: PyClass): number =>
      Math.max(one.order.length, one.outer ? depthOf(one.outer) : 0);
    const byDepth = (a: PyClass, b: PyClass): number =>
      depthOf(a) - depthOf(b) || a.order.length - b.order.length;
    for (const one of this.family.toSorted(byDepth)) {
      if (!this.hierarchy.canEdit(one.file, one.node)) continue;
      if (this.selection.isOfSpec(one)) this.moveSpec(one);
      else this.matchNose(one);
      this.renameMethods(
        one,
        tests.filter(({ order }) => order.includes(one)),
      );
    }
  }

  private add({ file, node, name }: PyClass, change: Change & Pick<Step, 'refusal'>): void {
    this.steps.push({ file, name, at: node.child('name')!, ...change });
  }

  private declare(one: PyClass, isTest: boolean): void {
    this.declared.set(one, isTest);
    this.add(one, declare(one.file, one.node, isTest));
  }

  private pytestWants(one: PyClass, byName: boolean): boolean {
    const declared = one.order
      .map((each) => this.declared.get(each) ?? this.selection.declared(each.file, each.node))
      .find((value) => value !== undefined);
    return declared ?? (byName || one.isTestCase);
  }

  private matchNose(one: PyClass): void {
    const { file, node, name, outer } = one;
    const { config } = this.hierarchy.suite;
    if (file.scopes.at(node).kind === 'function' || !this.selection.methodsOf(one).length) return;
    if (outer) return this.hideNested(one);
    const isWanted = this.selection.wantsClass(one);
    const byName = name.startsWith('Test') || (isWanted && config.wantsName(name));
    if (isWanted !== this.pytestWants(one, byName)) this.declare(one, isWanted);
  }

  /** pytest looks inside each class that it collects, but for a TestCase, and at what that inherits. */
  private pytestCollects(one: PyClass, seen = new Set<PyClass>()): boolean {
    const { file, node, name, outer } = one;
    if (!outer) return this.selection.wantsClass(one);
    if (seen.has(one)) return false;
    seen.add(one);
    return (
      this.pytestWants(one, name.startsWith('Test')) &&
      file.scopes.at(node).kind !== 'function' &&
      this.family.some(
        (around) =>
          around.find([name])?.binding.node === node &&
          !around.isTestCase &&
          this.pytestCollects(around, seen),
      )
    );
  }

  /** nose never looks inside a class. In a file without nose, a nested one may be meant for pytest. */
  private hideNested(one: PyClass): void {
    if (!this.pytestCollects(one)) return;
    if (/^\ufeff?(from|import) nose\b/m.test(one.file.text)) this.declare(one, false);
    else if (mayBeRunByNose(this.hierarchy.suite, one.file))
      this.add(one, {
        refusal: cannotMove(
          'pytest runs the tests of a nested class, and nose did not',
          'give it `__test__ = False`, unless you want them to run',
        ),
      });
  }

  private holdsTests(one: PyClass): boolean {
    return (
      this.selection.isTestClass(one) ||
      this.family.some((inner) => inner.outer === one && this.holdsTests(inner))
    );
  }

  private moveSpec(one: PyClass): void {
    const { file, node, name } = one;
    if (!this.holdsTests(one)) {
      if (this.pytestWants(one, name.startsWith('Test'))) this.hideInherited(one);
      return;
    }
    this.hideInherited(one);
    if (this.pytestWants(one, name.startsWith('Test'))) return;
    const { outlines } = this.hierarchy.suite.workspace;
    const isReachedFromAfar = one.outer
      ? file.scopes.attributes
          .get(name)
          ?.some(({ children }) => file.textOf(children[0]!) === one.outer!.name)
      : outlines.isTakenFrom(file.path, name);
    if (isReachedFromAfar || !this.pytestWants(one, true)) return this.declare(one, true);
    const keyOf = (candidate: string): string =>
      `${file.path}:${one.outer?.node.start}:${candidate}`;
    const to = freeName(
      testClassName(name),
      (candidate) =>
        usesName(file, candidate, one.outer?.node) || this.newNames.has(keyOf(candidate)),
    );
    this.newNames.add(keyOf(to));
    this.renamed.set(node, to);
    const places = [node.child('name')!, ...referencesTo(file, node)];
    this.add(one, { edits: places.map((at) => replace(at, to)) });
  }

  /** spec runs a method or nested class only in the class that first defines it. */
  private hideInherited(one: PyClass): void {
    const names = one.order
      .slice(1)
      .flatMap((base) =>
        [...base.members.keys()].map((name) => this.renamed.get(base.own(name)!.node) ?? name),
      )
      .filter((name) => /^[Tt]est/.test(name) && !one.own(name));
    const lines = [...new Set(names)].map((name) => `${name} = None`);
    if (lines.length) this.add(one, { member: { of: one.node, lines: lines.join('\n') } });
  }

  /** Other names that nose took are left to pytest's config, which a TestCase does not heed. */
  private renameMethods(one: PyClass, heirs: PyClass[]): void {
    const { selection, family } = this;
    const { file } = one;
    const isOfSpec = selection.isOfSpec(one);
    const isOfTestCase = heirs.some((heir) => heir.isTestCase);
    if (!(isOfSpec ? heirs.includes(one) : heirs.length)) return;
    for (const { owner, binding } of selection.methodsOf(one)) {
      const { name, node } = binding;
      if (owner !== one || name.startsWith('test') || this.renamed.has(node)) continue;
      if (!this.hierarchy.canEdit(file, node)) continue;
      const isCollected =
        selection.assigned(file, node) || (!isOfSpec && !selection.declared(file, node));
      if (isCollected && !isOfTestCase) continue;
      const owners = isOfSpec
        ? [one]
        : family.filter((heir) => heir.order.includes(one) && heir.own(name));
      const to = freeName(testFunctionName(name), (candidate) =>
        heirs.some((heir) =>
          heir.visible.some(
            ({ binding }) => (this.renamed.get(binding.node) ?? binding.name) === candidate,
          ),
        ),
      );
      const isCalledByAll = owners.every((each) =>
        selection.wantsFunction(each.file, each.own(name)!.node, isOfSpec),
      );
      // On a class, mock's `patch` wraps every method whose name starts with test.
      const isPatched = heirs.some((heir) =>
        decoratorsOf(heir.node).some((each) => /^(\w+\.)*patch\b/.test(heir.file.textOf(each))),
      );
      const steps =
        isCalledByAll &&
        !isPatched &&
        renameMembers(this.hierarchy, family, { names: [name], to, owners });
      const step = { file, name, at: node.child('name')! };
      if (steps) {
        this.steps.push(...steps);
        for (const each of owners) this.renamed.set(each.own(name)!.node, to);
      } else if (isOfTestCase) {
        const refusal = cannotMove(
          'in a TestCase, pytest collects only names that start with test',
          `rename it to ${to}`,
        );
        this.steps.push({ ...step, refusal });
      } else if (isOfSpec) this.steps.push({ ...step, ...declare(file, node, true) });
    }
  }
}
