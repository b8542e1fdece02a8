// Converts all files of a run in memory: a few on this thread, many on as many workers as pay off.
import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { packageFile } from '../system/package';
import { Progress } from '../system/terminal';
import type { FoundFile } from '../system/walk';
import { convertFile, type Outcome, type Task } from './convert-file';
import { optimiseLess } from './optimiser';
import type { Project, ProjectSetup } from './project';
import { loadLanguagesFor, type Batch, type Numbered } from './queue';

/** From here on, what a worker can do faster wins back its start-up. */
const MANY_FILES = 64;
/** A further worker starts cold, and needs about this much work to be of use. */
const FILES_PER_WORKER = 400;
const MAX_WORKERS = 8;
const WORKER_LIMITS = {
  // Only reserved. A native parser recurses without a limit, and is given what fits.
  stackSizeMb: 512,
  // A syntax tree then dies young, instead of being copied to the old heap first.
  maxYoungGenerationSizeMb: 24,
};

/** Ends when the worker does. What a dead one leaves undone is done again on the main thread. */
function runWorker(
  batch: Batch,
  take: (results: Numbered[]) => void,
  onLoaded: () => void,
): Promise<unknown> {
  return new Promise((resolve, reject) => {
    const options = { workerData: batch, resourceLimits: WORKER_LIMITS };
    new Worker(packageFile('dist/src/run/worker.js'), options)
      .once('message', onLoaded)
      .on('message', (results: Numbered[] | null) => (results ? take(results) : resolve(null)))
      .on('error', reject)
      .on('exit', resolve);
  });
}

function workerCountFor(project: Project, files: FoundFile[]): number {
  // Each worker would build the type checker's whole program again.
  if (files.length < MANY_FILES || files.some(({ path }) => project.configFor(path).types))
    return 0;
  return Math.min(MAX_WORKERS, availableParallelism(), Math.ceil(files.length / FILES_PER_WORKER));
}

export async function convertAll(
  project: Project,
  setup: ProjectSetup,
  files: FoundFile[],
  task: Task,
): Promise<Outcome[]> {
  const batch: Batch = { setup, files, task, cursor: new Int32Array(new SharedArrayBuffer(4)) };
  const outcomes = new Array<Outcome>(files.length);
  const progress = new Progress(files.length);
  let done = 0;
  const take = (results: Numbered[]): void => {
    for (const [index, outcome] of results) outcomes[index] = outcome;
    progress.update((done += results.length));
  };
  const workerCount = workerCountFor(project, files);
  let loading = workerCount;
  const onLoaded = (): void => {
    if (--loading === 0 && 2 * workerCount > availableParallelism()) optimiseLess();
  };
  const workers = Array.from({ length: workerCount }, () => runWorker(batch, take, onLoaded));
  await Promise.all([loadLanguagesFor(files), Promise.allSettled(workers)]);
  for (const [index, file] of files.entries())
    if (!outcomes[index]) take([[index, convertFile(project, file, task)]]);
  progress.clear();
  return outcomes;
}
