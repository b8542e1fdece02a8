import { parentPort, workerData } from 'node:worker_threads';
import { Project } from './project';
import { work, type Batch, type Numbered } from './batch';

const OUTCOMES_PER_MESSAGE = 64;

const batch = workerData as Batch;
const pending: Numbered[] = [];
for (const result of work(new Project(batch.setup), batch)) {
  if (pending.push(result) === OUTCOMES_PER_MESSAGE) parentPort!.postMessage(pending.splice(0));
}
parentPort!.postMessage(pending);
