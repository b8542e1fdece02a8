import { parentPort, workerData } from 'node:worker_threads';
import { loadLanguagesFor, work, type Batch, type Numbered } from './batch';
import { Project } from './project';

const OUTCOMES_PER_MESSAGE = 64;

async function serve(batch: Batch): Promise<void> {
  await loadLanguagesFor(batch.files);
  const pending: Numbered[] = [];
  for (const result of work(new Project(batch.setup), batch)) {
    if (pending.push(result) === OUTCOMES_PER_MESSAGE) parentPort!.postMessage(pending.splice(0));
  }
  parentPort!.postMessage(pending);
}

void serve(workerData as Batch);
