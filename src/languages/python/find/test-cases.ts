// Whether `self.assertEqual` is unittest's own: `self` is a TestCase, and no class overrides the method.
import { cached } from '../../../model/collections';
import { Refusal } from '../../../model/reasons';
import { UNITTEST_METHODS } from '../dialects/names';
import type { Value } from '../resolve/names';
import type { Workspace } from '../resolve/workspace';
import { bindingsOf } from '../syntax/reaching';
import type { SourceFile } from '../syntax/source-file';
import { decoratorsOf, walk, type Node } from '../syntax/tree';

interface Class {
  file: SourceFile;
  node: Node;
}

interface Ancestry {
  /** The class itself, and its bases in the project. */
  classes: Class[];
  isTestCase: boolean;
  /** A base that cannot be read. */
  unread?: string;
}

/** unittest's, and those of libraries that leave its assertions as they are. */
const TEST_CASE =
  /^(unittest|numpy\.testing|django\.test(\.testcases)?|django\.contrib\.staticfiles\.testing|rest_framework\.test|tornado\.testing|flask_testing)\.\w*TestCase$/;
const HARMLESS_BASE = /^(builtins\.object|abc\.ABC|typing\.Generic)$/;
/** What the methods call on `self`, besides `fail`. */
const DELEGATES: Readonly<Record<string, string>> = {
  assertEqual:
    'assertDictEqual assertListEqual assertTupleEqual assertSetEqual assertMultiLineEqual assertSequenceEqual _baseAssertEqual _getAssertEqualityFunc',
  assertListEqual: 'assertSequenceEqual',
  assertTupleEqual: 'assertSequenceEqual',
  assertDictEqual: 'assertIsInstance',
  assertMultiLineEqual: 'assertIsInstance',
};

const byHand = (detail: string, { file, node }: Class): Refusal =>
  new Refusal('not-understood', {
    detail,
    nextStep: 'convert it by hand',
    definition: { file: file.path, ...file.lines.positionOf(node.start) },
  });

export class TestCases {
  private readonly ancestries = new Map<Node, Ancestry>();
  private readonly families = new Map<Node, Ancestry[]>();
  private readonly verdicts = new Map<string, Refusal | undefined>();
  #classes?: Class[];

  constructor(
    private readonly file: SourceFile,
    private readonly workspace: Workspace,
  ) {}

  /** For `self.assertX`, or a variable that was given it. */
  identify(expression: Node): { name: string; method: string | Refusal } | undefined {
    const { file } = this;
    const [alias, other] = expression.type === 'identifier' ? bindingsOf(file, expression) : [];
    const node = alias?.value ?? expression;
    if (node.type !== 'attribute' || node.field === 'left') return undefined;
    const [receiver, attribute] = node.children as [Node, Node];
    const name = file.textOf(attribute);
    const method = UNITTEST_METHODS.get(name);
    if (!method) return undefined;
    const owner = other ? undefined : this.classOfSelf(receiver);
    if (!owner) {
      const detail = `${file.textOf(receiver)} is not known to be a TestCase`;
      return {
        name,
        method: new Refusal('not-understood', { detail, nextStep: 'convert it by hand' }),
      };
    }
    const refusal = cached(this.verdicts, `${owner.start} ${name}`, () =>
      this.obstacleIn(owner, name, method),
    );
    return { name, method: refusal ?? method };
  }

  /** The class of the method whose first parameter this is. */
  private classOfSelf(receiver: Node): Node | undefined {
    const { file } = this;
    const [binding, other] = receiver.type === 'identifier' ? bindingsOf(file, receiver) : [];
    if (binding?.kind !== 'parameter' || other) return undefined;
    const { node, parent } = binding.madeIn;
    const isFirst = node.child('parameters')!.children[0]!.start === binding.node.start;
    const isPlain = decoratorsOf(node).every(
      (one) => !/^(static|class)method$/.test(file.textOf(one)),
    );
    return isFirst && isPlain && parent!.kind === 'class' ? parent!.node : undefined;
  }

  private obstacleIn(node: Node, name: string, method: string): Refusal | undefined {
    const owner = { file: this.file, node };
    const family = cached(this.families, node, () => this.familyOf(owner));
    const unread = family.find((ancestry) => ancestry.unread)?.unread;
    if (unread) return byHand(`the base class ${unread} may override it`, owner);
    if (!family.some(({ isTestCase }) => isTestCase))
      return byHand('the class is not known to be a TestCase', owner);
    const relied = [name, 'fail', 'failureException', ...(DELEGATES[method]?.split(' ') ?? [])];
    for (const { file, node: definition } of family.flatMap(({ classes }) => classes)) {
      const { bindings } = file.scopes.madeBy(definition)!;
      for (const one of relied) {
        const override =
          bindings.get(one)?.[0]?.node ??
          file.scopes.attributes.get(one)?.find((target) => mayReplace(file, target, definition));
        if (override) return byHand(`${one} is overridden`, { file, node: override });
      }
      const [registration] = file.scopes.attributes.get('addTypeEqualityFunc') ?? [];
      if (registration && method === 'assertEqual')
        return byHand('a type has an equality of its own', { file, node: registration });
    }
    return undefined;
  }

  /** The class and each of its subclasses, any of which `self` may be. */
  private familyOf(owner: Class): Ancestry[] {
    return [owner, ...this.classes]
      .map((one) => this.ancestryOf(one))
      .filter(({ classes }) => classes.some(({ node }) => this.isSame(node, owner.node, classes)));
  }

  /** Another module sees this file as it is on disk, so its nodes are not ours. */
  private isSame(node: Node, own: Node, classes: Class[]): boolean {
    const { file } = classes.find((one) => one.node === node)!;
    const nameIn = (source: SourceFile, one: Node): string => source.textOf(one.child('name')!);
    return file === this.file
      ? node === own
      : file.path === this.file.path && nameIn(file, node) === nameIn(this.file, own);
  }

  /** The classes of this file, and of the modules that import it and name one of its classes. */
  private get classes(): Class[] {
    if (this.#classes) return this.#classes;
    const { modules } = this.workspace;
    const classes = classesIn(this.file);
    const names = new Set(classes.map(({ node }) => this.file.textOf(node.child('name')!)));
    const paths = new Set([this.file.path]);
    for (const path of paths)
      for (const importer of modules.importersOf(path)) {
        const text = modules.textAt(importer.path) ?? '';
        if (paths.has(importer.path)) continue;
        const isNamed = [...names].some((name) => text.includes(name));
        if (isNamed || importer.names?.[0] === '*') paths.add(importer.path);
        const file = isNamed && modules.fileAt(importer.path);
        for (const one of file ? classesIn(file) : []) {
          classes.push(one);
          names.add(one.file.textOf(one.node.child('name')!));
        }
      }
    return (this.#classes = classes);
  }

  private ancestryOf(start: Class): Ancestry {
    return cached(this.ancestries, start.node, () => {
      const ancestry: Ancestry = { classes: [start], isTestCase: false };
      const add = (base: Value, label: string): void => {
        if (base.kind === 'defined' && base.binding.kind === 'class') {
          const { file, binding } = base;
          if (!ancestry.classes.some(({ node }) => node === binding.node))
            ancestry.classes.push({ file, node: binding.node });
        } else if (base.kind === 'external' && TEST_CASE.test(base.name))
          ancestry.isTestCase = true;
        else if (base.kind !== 'external' || !HARMLESS_BASE.test(base.name))
          ancestry.unread = label;
      };
      for (const { file, node } of ancestry.classes)
        for (const base of node.child('superclasses')?.children ?? [])
          if (base.type !== 'keyword_argument')
            for (const value of this.workspace.names.valuesOf(file, base))
              add(value, file.textOf(base));
      return ancestry;
    });
  }
}

/** Whether an assignment to this attribute may change the class or its instances. */
function mayReplace(file: SourceFile, attribute: Node, definition: Node): boolean {
  if (attribute.field !== 'left' || attribute.parent!.type !== 'assignment') return false;
  const path = file.textOf(attribute);
  // Many things have an attribute called `fail`.
  return (
    !path.endsWith('.fail') ||
    (path === 'self.fail' && attribute.closest('class_definition') === definition)
  );
}

function classesIn(file: SourceFile): Class[] {
  const classes: Class[] = [];
  walk(file.root, (node) => {
    if (node.type === 'class_definition') classes.push({ file, node });
    return node.type !== 'expression_statement';
  });
  return classes;
}
