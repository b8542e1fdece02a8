// Every class of the suite, in families that are joined by inheritance or nesting.
import { cached, groupBy } from '../../../model/collections';
import type { SourceFile } from '../syntax/source-file';
import type { Node } from '../syntax/tree';
import type { PyClass } from './classes';
import { isIgnored, type Step } from './pass';
import { Selection } from './selection';
import type { Suite } from './suite';

export interface PlacedStep extends Step {
  file: SourceFile;
}

export type Family = readonly PyClass[];

export class Hierarchy {
  readonly selection: Selection;
  /** The suite's test code, and the files of its bases. */
  readonly files: SourceFile[];
  readonly families: Family[];
  private readonly editable: ReadonlySet<string>;

  /** `only` is the one file that may change, where no run says which do. */
  constructor(
    readonly suite: Suite,
    only?: SourceFile,
  ) {
    const { modules, project } = suite.workspace;
    this.selection = new Selection(suite, only);
    this.editable = new Set(only ? [only.path] : project?.runFiles);
    const files = suite.files
      .filter((path) => path.endsWith('.py') && path !== only?.path && suite.isTestCode(path))
      .flatMap((path) => modules.fileAt(path) ?? [])
      .concat(only ?? []);
    const classes = new Set(
      files.flatMap((file) => this.selection.classes.in(file)).flatMap(({ order }) => order),
    );
    this.files = [...new Set([...files, ...[...classes].map(({ file }) => file)])];
    this.families = familiesOf([...classes]);
  }

  canEdit(file: SourceFile, node: Node): boolean {
    return (
      this.editable.has(file.path) &&
      this.suite.isTestCode(file.path) &&
      !/^[\ufeff \t]*#\s*nose2assert-ignore-file\b/m.test(file.text) &&
      !isIgnored(file, node)
    );
  }

  /** Where to report a member of a class: at the member, or at the class if that is out of reach. */
  placeFor(
    one: PyClass,
    file: SourceFile,
    member: Node,
  ): { file: SourceFile; at: Node } | undefined {
    if (this.canEdit(file, member)) return { file, at: member.child('name') ?? member };
    return this.canEdit(one.file, one.node)
      ? { file: one.file, at: one.node.child('name')! }
      : undefined;
  }
}

function familiesOf(classes: PyClass[]): Family[] {
  const leaders = new Map<PyClass, PyClass>();
  const leaderOf = (one: PyClass): PyClass => {
    for (let next; (next = cached(leaders, one, () => one)) !== one;) one = next;
    return one;
  };
  for (const one of classes)
    for (const relative of [...one.order, one.outer ?? one])
      leaders.set(leaderOf(one), leaderOf(relative));
  return [...groupBy(classes, leaderOf).values()];
}
