// Converts all files of a run in memory, on as many threads as pay off.
import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { loadLanguagesOf } from '../languages';
import { packageFile } from '../system/package';
import { Progress } from '../system/terminal';
import type { FoundFile } from '../system/walk';
import { convertFile, type Outcome, type Task } from './convert-file';
import type { Project, ProjectSetup } from './project';

export interface Batch {
  setup: ProjectSetup;
  files: FoundFile[];
  task: Task;
  /** The index of the next file, which each thread takes from. That is all the scheduling there is. */
  cursor: Int32Array;
}

export type Numbered = [index: number, outcome: Outcome];

/** A worker starts cold, and needs about this much work to win back its start-up. */
const WORK_PER_WORKER_MS = 1500;
/** Until the compiler has warmed up, the pace says little. */
const FIRST_ESTIMATE_MS = 150;
const MAX_WORKERS = 7;

export function* work(project: Project, { files, task, cursor }: Batch): Generator<Numbered> {
  for (
    let index = Atomics.add(cursor, 0, 1);
    index < files.length;
    index = Atomics.add(cursor, 0, 1)
  ) {
    yield [index, convertFile(project, files[index]!, task)];
  }
}

export const loadLanguagesFor = (files: readonly FoundFile[]): Promise<void> =>
  loadLanguagesOf(files.flatMap(({ path, realPath }) => [path, realPath]));

function startWorker(
  batch: Batch,
  outcomes: Outcome[],
): { worker: Worker; ended: Promise<unknown> } {
  const worker = new Worker(packageFile('dist/src/run/worker.js'), { workerData: batch });
  worker.on('message', (results: Numbered[]) => {
    for (const [index, outcome] of results) outcomes[index] = outcome;
  });
  // What a dead worker leaves undone is done again on the main thread.
  worker.on('error', () => undefined);
  return { worker, ended: new Promise((resolve) => worker.on('exit', resolve)) };
}

export async function convertAll(
  project: Project,
  setup: ProjectSetup,
  files: FoundFile[],
  task: Task,
): Promise<Outcome[]> {
  const batch: Batch = { setup, files, task, cursor: new Int32Array(new SharedArrayBuffer(4)) };
  await loadLanguagesFor(files);
  const outcomes = new Array<Outcome>(files.length);
  const workers: ReturnType<typeof startWorker>[] = [];
  // Each worker would build the type checker's whole program again.
  const usesTypes = files.some(({ path }) => project.configFor(path).types);
  const spareCores = usesTypes ? 0 : Math.min(MAX_WORKERS, availableParallelism() - 1);
  const progress = new Progress(files.length);
  const start = performance.now();
  let done = 0;
  for (const [index, outcome] of work(project, batch)) {
    outcomes[index] = outcome;
    progress.update(index);
    const elapsed = performance.now() - start;
    const remaining = (elapsed / ++done) * (files.length - index - 1);
    const wanted =
      elapsed < FIRST_ESTIMATE_MS
        ? 0
        : Math.min(spareCores, Math.floor(remaining / WORK_PER_WORKER_MS));
    while (workers.length < wanted) workers.push(startWorker(batch, outcomes));
  }
  if (done === files.length) for (const { worker } of workers) void worker.terminate();
  else await Promise.all(workers.map(({ ended }) => ended));
  progress.clear();
  return files.map((file, index) => outcomes[index] ?? convertFile(project, file, task));
}
