// The step between planning and writing, in which a language sees all of its files at once.
import { languageOf } from '../languages';
import { groupBy } from '../model/collections';
import type { Language } from '../model/language';
import { realPathOf } from '../system/disk';
import { convertFile, type Outcome, type Task } from './convert-file';
import type { Project } from './project';

export const languageOfOutcome = ({ path, realPath, addedBy }: Outcome): Language | undefined =>
  addedBy ?? languageOf(realPath) ?? languageOf(path);

/** The outcomes with each language's last changes and notes, which may add files. */
export function conclude(project: Project, planned: Outcome[], task: Task): Outcome[] {
  const outcomes = new Map(planned.map((outcome) => [outcome.realPath, outcome]));
  for (const [language, own] of groupBy(planned, languageOfOutcome)) {
    if (!language?.conclude) continue;
    const files = own.map(({ realPath, findings, facts, failure }) => ({
      path: realPath,
      findings,
      facts,
      hasFailed: failure !== undefined,
    }));
    const { changes = [], notes = [] } = language.conclude(files, project);
    for (const change of changes) {
      const realPath = realPathOf(change.path);
      const known = outcomes.get(realPath);
      const file = { path: known?.path ?? change.path, realPath };
      const outcome = convertFile(project, file, task, { ...change, isInRun: known !== undefined });
      outcomes.set(realPath, { ...outcome, addedBy: known ? undefined : language });
    }
    for (const { path, note } of notes) {
      const realPath = realPathOf(path);
      const outcome = outcomes.get(realPath) ?? {
        path,
        realPath,
        findings: [],
        notes: [],
        addedBy: language,
      };
      outcomes.set(realPath, { ...outcome, notes: [...outcome.notes, note] });
    }
  }
  return [...outcomes.values()].sort((a, b) => (a.path < b.path ? -1 : 1));
}
