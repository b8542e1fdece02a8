// A file's text as the passes go over it, with their steps at their places in the source.
import { composeEdits } from '../../../model/chain';
import { applyEdits, type Edit } from '../../../model/edits';
import type { Range } from '../../../model/places';
import type { SourceFile } from '../syntax/source-file';
import { reportAsyncFunctions } from './async-tests';
import { moveEquivalents } from './equivalents';
import { classStepsFor } from './families';
import { moveCollection } from './function-collection';
import { hideImportedTests } from './imported-tests';
import { reportLibraryTies } from './library-ties';
import { markSelectedAttributes, moveAttributes } from './marks';
import { moveModuleFixtures } from './module-fixtures';
import { Pass, type Step } from './pass';
import { moveRaises } from './raises';
import { Selection } from './selection';
import { IMPORTS_NOSE, type Suite } from './suite';
import { moveWithSetup } from './with-setup';
import { moveYieldTests } from './yield-tests';

export class Draft {
  text: string;
  edits: Edit[] = [];
  readonly steps: Step[] = [];
  private parsed: SourceFile;

  constructor(
    private readonly suite: Suite,
    private readonly source: SourceFile,
  ) {
    this.text = source.text;
    this.parsed = source;
  }

  get file(): SourceFile {
    if (this.parsed.text !== this.text)
      this.parsed = this.suite.workspace.modules.parse(this.source.path, this.text);
    return this.parsed;
  }

  /** Returns whether the text changed. */
  run(plan: (pass: Pass, selection: Selection) => void): boolean {
    // Code that ships, and loads without a runner today, must go on doing so.
    const mayImportPytest =
      !this.suite.isShipped(this.source.path) || IMPORTS_NOSE.test(this.source.text);
    const pass = new Pass(this.file, this.suite.workspace, mayImportPytest);
    plan(pass, new Selection(this.suite, this.file));
    this.steps.push(...pass.steps.map((step) => ({ ...step, at: this.inSource(step.at) })));
    return this.apply(pass.edits());
  }

  apply(edits: Edit[]): boolean {
    this.edits = composeEdits(this.source.text, this.edits, edits);
    this.text = applyEdits(this.text, edits);
    return edits.length > 0;
  }

  /** A place inside new text stands for all that the text replaced. */
  private inSource({ start, end }: Range): Range {
    const back = (offset: number, side: keyof Range): number => {
      let shift = 0;
      for (const edit of this.edits) {
        const newStart = edit.start + shift;
        if (offset < newStart || (offset === newStart && side === 'end')) break;
        if (offset < newStart + edit.text.length) return edit[side];
        shift += edit.text.length - (edit.end - edit.start);
      }
      return offset - shift;
    };
    return { start: back(start, 'start'), end: back(end, 'end') };
  }
}

/** Every pass that comes before the assertions. Each reads the names that the earlier ones gave. */
export function withStructureMoved(suite: Suite, source: SourceFile): Draft {
  const draft = new Draft(suite, source);
  draft.run((pass, selection) => {
    if (suite.isTestCode(source.path)) pass.steps.push(...classStepsFor(suite, source));
    moveCollection(pass, selection);
    moveModuleFixtures(pass, selection);
    hideImportedTests(pass, selection);
    reportLibraryTies(pass);
    reportAsyncFunctions(pass, selection);
  });
  draft.run(moveEquivalents);
  draft.run(markSelectedAttributes);
  draft.run((pass, selection) => {
    moveWithSetup(pass, selection);
    moveAttributes(pass);
  });
  draft.run(moveYieldTests);
  while (draft.run(moveRaises));
  return draft;
}
