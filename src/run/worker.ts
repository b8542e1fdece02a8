import { join } from 'node:path';
import { parentPort, workerData } from 'node:worker_threads';
import { loadBundle } from '../system/bundle';
import type * as Queue from './queue';

const { serve } = loadBundle(join(__dirname, 'queue.bundle.js'), require) as typeof Queue;

void serve(workerData as Queue.Batch, (results) => parentPort!.postMessage(results));
