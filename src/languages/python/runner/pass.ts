// One pass over a file: what it moves, what it leaves, and what that asks of the file's imports.
import { groupBy } from '../../../model/collections';
import { sortEdits, type Edit } from '../../../model/edits';
import type { Origin } from '../../../model/findings';
import type { Range } from '../../../model/places';
import { Refusal } from '../../../model/reasons';
import { Header, type HeaderChange } from '../imports/header';
import type { Workspace } from '../resolve/workspace';
import { ignoredLines } from '../syntax/ignore-comments';
import type { SourceFile } from '../syntax/source-file';
import { decoratorsOf, type Node } from '../syntax/tree';
import { definitionsIn, outerOf } from './definitions';
import { addMembers } from './text';

export const MOVED: Origin = { kind: 'runner', runner: 'pytest' };

export const cannotMove = (detail: string, nextStep: string): Refusal =>
  new Refusal('cannot-move', { detail, nextStep });

export interface Change extends Partial<HeaderChange> {
  edits?: Edit[];
  /** Lines for a class, which are placed together with any others that it gets. */
  member?: { of: Node; lines: string };
}

export interface Step extends Change {
  /** What nose calls the thing. */
  name: string;
  at: Range;
  refusal?: Refusal;
}

/** Whether a comment asks to leave it. Above a definition's decorators, that covers all of it. */
export function isIgnored(file: SourceFile, node: Node): boolean {
  const lines = ignoredLines(file);
  return [node, outerOf(node)].some(({ start }) => lines.has(file.lines.numberOf(start)));
}

export class Pass {
  readonly steps: Step[] = [];
  private readonly header: Header;

  constructor(
    readonly file: SourceFile,
    readonly workspace: Workspace,
    private readonly mayImportPytest: boolean,
  ) {
    this.header = new Header(file, workspace);
  }

  /** What the module is called here, once it is imported. Nothing if it cannot be. */
  nameFor(module: string, at: Node): string | undefined {
    return module !== 'pytest' || this.mayImportPytest
      ? this.header.nameFor(module, at)
      : undefined;
  }

  move(name: string, at: Range, change: Change): void {
    this.steps.push({ name, at, ...change });
  }

  leave(name: string, at: Range, detail: string, nextStep: string): void {
    this.steps.push({ name, at, refusal: cannotMove(detail, nextStep) });
  }

  /** The library function that an expression is or calls, such as `nose.tools.raises`. */
  libraryNameOf(expression: Node): string | undefined {
    const callee = expression.type === 'call' ? expression.child('function')! : expression;
    return this.workspace.names.externalName(this.file, callee);
  }

  decoratorsNamed(definition: Node, name: string): Node[] {
    return decoratorsOf(definition).filter((one) => this.libraryNameOf(one) === name);
  }

  /** Every function and class, but those that a comment asks to leave. */
  get definitions(): Node[] {
    return definitionsIn(this.file).filter((node) => !isIgnored(this.file, node));
  }

  edits(): Edit[] {
    const { steps } = this;
    if (steps.every(({ refusal }) => refusal)) return [];
    const header = this.header.edits({
      gone: steps.flatMap(({ gone = [] }) => gone),
      modules: steps.flatMap(({ modules = [] }) => modules),
      functions: steps.flatMap(({ functions = [] }) => functions),
      replaced: steps.flatMap(({ replaced = [] }) => replaced),
    });
    const members = groupBy(
      steps.flatMap(({ member }) => member ?? []),
      ({ of }) => of,
    );
    const added = [...members].flatMap(([definition, all]) =>
      addMembers(
        this.file,
        definition,
        all.map(({ lines }) => lines),
      ),
    );
    return sortEdits([...header, ...added, ...steps.flatMap(({ edits = [] }) => edits)]);
  }
}
