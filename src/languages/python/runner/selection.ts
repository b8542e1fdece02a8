// Which functions, classes and methods nose and spec run.
import type { Names } from '../resolve/names';
import type { SourceFile } from '../syntax/source-file';
import { decoratorsOf, type Node } from '../syntax/tree';
import { Classes, type Member, type PyClass } from './classes';
import {
  bodyOf,
  definitionsIn,
  holderOf,
  isClass,
  isFunction,
  nameOf,
  ownNodesOf,
  requiredParametersOf,
} from './definitions';
import { isFixtureName } from './fixture-names';
import type { Suite } from './suite';

/** Decorators that say whether something is a test. */
export const DECLARATIONS: ReadonlyMap<string, boolean> = new Map([
  ['nose.tools.istest', true],
  ['nose.tools.nottest', false],
  ['spec.hide', false],
]);

const MAKES_TEST = /[@.]istest\b|\bistest\(|\.__test__ *= *True\b|\.__name__ *= *['"]test/;
const MAKES_HELPER = /\bnottest\b|\.__test__ *= *False\b/;

const truthOf = (node: Node | undefined): boolean | undefined =>
  node && /^(true|false)$/.test(node.type) ? node.type === 'true' : undefined;

export class Selection {
  readonly classes: Classes;
  private readonly names: Names;

  constructor(
    readonly suite: Suite,
    edited?: SourceFile,
  ) {
    this.names = suite.workspace.names;
    this.classes = new Classes(this.names, edited);
  }

  /** The `__test__` that a definition is given in a way that pytest reads too. */
  assigned(file: SourceFile, definition: Node): boolean | undefined {
    const target = file.scopes.attributes
      .get('__test__')
      ?.findLast(
        (node) =>
          node.field === 'left' &&
          holderOf(node) === holderOf(definition) &&
          file.textOf(node.children[0]!).replace(/\.__func__$/, '') === nameOf(file, definition),
      );
    if (target) return truthOf(target.parent!.child('right'));
    if (!isClass(definition)) return undefined;
    return truthOf(this.classes.of(file, definition).own('__test__')?.value);
  }

  declared(file: SourceFile, definition: Node): boolean | undefined {
    const decorated = decoratorsOf(definition)
      .map((one) => this.declaredBy(file, one))
      .find((value) => value !== undefined);
    return this.assigned(file, definition) ?? decorated;
  }

  /** One of nose's decorators, or one of the project's that does the same. */
  private declaredBy(file: SourceFile, decorator: Node): boolean | undefined {
    const value = this.names.valueOf(file, decorator.child('function') ?? decorator);
    if (value?.kind === 'external') return DECLARATIONS.get(value.name);
    if (value?.kind !== 'defined' || value.binding.kind !== 'function') return undefined;
    const body = value.file.textOf(bodyOf(value.binding.node));
    return MAKES_TEST.test(body) && !MAKES_HELPER.test(body) ? true : undefined;
  }

  isPytestFixture(file: SourceFile, definition: Node): boolean {
    return decoratorsOf(definition).some((one) =>
      /^(\w+\.)?(yield_)?fixture\b/.test(file.textOf(one)),
    );
  }

  /** For a function of a module, or a method of a class that is run. */
  wantsFunction(file: SourceFile, definition: Node, isOfSpec: boolean): boolean {
    const name = nameOf(file, definition);
    const isProperty = decoratorsOf(definition).some((one) =>
      /property$|\.(setter|deleter)$/.test(file.textOf(one)),
    );
    if (isProperty || this.isPytestFixture(file, definition)) return false;
    if (name.startsWith('_') && holderOf(definition)) return false;
    const declared = this.declared(file, definition);
    if (declared !== undefined) return declared;
    if (!isOfSpec) return this.suite.config.wantsName(name) && !this.renamerOf(file, definition);
    const isCallable = !requiredParametersOf(definition).length || decoratorsOf(definition).length;
    return Boolean(isCallable) && !name.startsWith('_') && !isFixtureName(name);
  }

  /** nose goes by `__name__`, so it misses a test behind a decorator that does not keep the name. */
  renamerOf(file: SourceFile, definition: Node): Node | undefined {
    return decoratorsOf(definition).find((decorator) => this.makesNoTest(file, decorator));
  }

  /** Whether the function returns a plain inner one, whose name is none of a test. */
  makesNoTest(file: SourceFile, maker: Node): boolean {
    const value = this.names.valueOf(file, maker);
    if (value?.kind !== 'defined' || value.binding.kind !== 'function') return false;
    const { node } = value.binding;
    const home = value.file;
    const returns = ownNodesOf(node, ({ type }) => type === 'return_statement');
    const inner = ownNodesOf(node, isFunction)
      .filter((one) => !decoratorsOf(one).length)
      .map((one) => nameOf(home, one))
      .filter((name) => !this.suite.config.wantsName(name))
      .filter((name) => home.textOf(node).split(new RegExp(`\\b${name}\\b`)).length === 3);
    return returns.length === 1 && inner.includes(home.textOf(returns[0]!.children[0] ?? node));
  }

  functionsIn(file: SourceFile): Node[] {
    return definitionsIn(file).filter(
      (node) => isFunction(node) && !holderOf(node) && this.isTest(file, node),
    );
  }

  /** Whether spec's rules choose its tests. */
  isOfSpec(one: PyClass): boolean {
    const { path } = one.file;
    if (one.outer) return this.isOfSpec(one.outer);
    return this.suite.isSpecFile(path) || (one.isSpec && this.suite.isTestModule(path));
  }

  wantsClass(one: PyClass): boolean {
    const { file, node, name, outer, order } = one;
    if (outer ? !this.isOfSpec(outer) || !this.wantsClass(outer) : holderOf(node)) return false;
    if (this.isOfSpec(one)) return !name.startsWith('_') && this.declared(file, node) !== false;
    const declared = order
      .map((each) => this.declared(each.file, each.node))
      .find((value) => value !== undefined);
    return (
      declared ?? (!name.startsWith('_') && (one.isTestCase || this.suite.config.matches(name)))
    );
  }

  /** The methods that are tests if the class is run. spec takes none whose name a base has. */
  methodsOf(one: PyClass): Member[] {
    const isOfSpec = this.isOfSpec(one);
    return one.visible.filter(({ owner, binding: { kind, name, node } }) => {
      if (isOfSpec && (owner !== one || one.find([name], one))) return false;
      if (kind !== 'function') return !isOfSpec && kind === 'assignment' && name.startsWith('test');
      return this.wantsFunction(owner.file, node, isOfSpec);
    });
  }

  isTestClass(one: PyClass): boolean {
    return this.wantsClass(one) && (this.methodsOf(one).length > 0 || this.isFilledLater(one));
  }

  /** Methods can be added by `setattr`, a decorator or a metaclass. */
  private isFilledLater({ file, node, name }: PyClass): boolean {
    return (
      /^Test/.test(name) &&
      (new RegExp(`setattr\\(\\s*${name}\\b`).test(file.text) ||
        decoratorsOf(node).length > 0 ||
        file.textOf(node).includes('metaclass'))
    );
  }

  /** For any `def`. A method counts by its name, as the class may be a base of the one that is run. */
  isTest(file: SourceFile, definition: Node): boolean {
    const holder = holderOf(definition);
    if (!holder)
      return (
        this.suite.isTestModule(file.path) &&
        this.wantsFunction(file, definition, this.suite.isSpecFile(file.path))
      );
    if (!isClass(holder) || !this.suite.isTestCode(file.path)) return false;
    return this.wantsFunction(file, definition, this.isOfSpec(this.classes.of(file, holder)));
  }
}
