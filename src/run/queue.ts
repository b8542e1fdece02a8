// A worker's side of a run.
import { loadLanguagesOf } from '../languages';
import type { FoundFile } from '../system/walk';
import { convertFile, type Outcome, type Task } from './convert-file';
import { Project, type ProjectSetup } from './project';

export interface Batch {
  setup: ProjectSetup;
  files: FoundFile[];
  task: Task;
  /** The index of the next file, which each thread takes from. That is all the scheduling there is. */
  cursor: Int32Array;
}

export type Numbered = [index: number, outcome: Outcome];

/** Neighbours share their helpers, which a worker then reads once. */
const FILES_PER_TURN = 8;

export const loadLanguagesFor = (files: readonly FoundFile[]): Promise<void> =>
  loadLanguagesOf(files.flatMap(({ path, realPath }) => [path, realPath]));

/** Says that it has loaded with an empty list, sends outcomes until no file is left, and then `null`. */
export async function serve(
  { setup, files, task, cursor }: Batch,
  send: (results: Numbered[] | null) => void,
): Promise<void> {
  const project = new Project(setup);
  send([]);
  for (;;) {
    const first = Atomics.add(cursor, 0, FILES_PER_TURN);
    if (first >= files.length) return send(null);
    const turn = files.slice(first, first + FILES_PER_TURN);
    await loadLanguagesFor(turn);
    send(turn.map((file, offset) => [first + offset, convertFile(project, file, task)]));
  }
}
