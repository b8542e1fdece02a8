// Which of nose's names other modules will still take from a file, once they are converted too.
import { cached } from '../../../model/collections';
import type { Note, Plan } from '../../../model/plan';
import { dunderAllOf } from '../resolve/dunder-all';
import { mentions } from '../resolve/import-lines';
import type { SourceFile } from '../syntax/source-file';
import { withStructureMoved } from './draft';
import type { IsExported } from './nose-uses';
import type { Suite } from './suite';

export type PlanAssertions<Notes extends Note> = (text: string, path: string) => Plan<Notes>;

const convertedCode = new WeakMap<Suite, Map<string, string>>();

export function exportsOf(
  suite: Suite,
  start: SourceFile,
  planAssertions: PlanAssertions<Note>,
): IsExported {
  const { modules, outlines, project } = suite.workspace;
  const known = cached(convertedCode, suite, () => new Map<string, string>());
  const codeAfter = (path: string): string =>
    cached(known, path, () => {
      const file = project?.runFiles?.includes(path) && modules.fileAt(path);
      const text =
        file && !file.text.includes('nose2assert-ignore-file')
          ? planAssertions(withStructureMoved(suite, file).text, path).convert().code
          : suite.textAt(path);
      // Without pytest's own `raises` and `skip`, and without prose.
      return text.replace(/\bpytest\.\w+|^\s*#.*|"""[^]*?"""/gm, '');
    });
  const listed = dunderAllOf(start);
  return (name) => {
    if (!outlines.isTakenFrom(start.path, name)) return false;
    const isStarred = !listed?.isComplete || listed.names.has(name);
    const paths = new Set([start.path]);
    for (const path of paths)
      for (const importer of modules.importersOf(path)) {
        const { names } = importer;
        if (names?.[0] === '*' && isStarred) paths.add(importer.path);
        else if (names && !names.includes(name)) continue;
        if (mentions(codeAfter(importer.path), name)) return true;
      }
    return false;
  };
}
