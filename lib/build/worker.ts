import { parentPort, workerData } from 'node:worker_threads';
import { type Job, Jobs } from './jobs.ts';

const jobs = new Jobs(workerData);

// A job that throws ends the thread, and the pool reports that.
parentPort?.on('message', async ({ index, job }: { index: number; job: Job }) => {
  parentPort?.postMessage({ index, result: await jobs.run(job) });
});
