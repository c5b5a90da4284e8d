import type { Worker } from 'node:worker_threads';
import { threadsFor } from './cores.ts';
import { type Job, type JobSetup, Jobs, type ResultOf } from './jobs.ts';
import { hasPlugins } from './project.ts';
import type { Advance } from './steps.ts';
import { startThread } from './threads.ts';

/** For fewer jobs than this, a thread is not worth its start. With even one, their memory can be given back. */
const fewestForThreads = 200;

/** Does jobs in threads, or right here if they are few. */
export class Pool {
  private readonly setup: JobSetup;
  private readonly threads: Worker[] = [];
  private here: Jobs | undefined;

  constructor(setup: JobSetup) {
    this.setup = setup;
  }

  /** The results are in the order of the jobs. */
  run<Given extends Job>(jobs: readonly Given[], advance: Advance): Promise<ResultOf<Given['kind']>[]>;
  async run(jobs: readonly Job[], advance: Advance): Promise<ResultOf<Job['kind']>[]> {
    const wanted = jobs.length < fewestForThreads || hasPlugins(this.setup.config) ? 0 : threadsFor(jobs.length);
    while (this.threads.length < wanted) {
      this.threads.push(startThread(new URL('./worker.ts', import.meta.url), { workerData: this.setup }));
    }
    if (this.threads.length > 0 && jobs.length > 0) return this.share(jobs, advance);

    const results = [];
    for (const job of jobs) {
      this.here ??= new Jobs(this.setup);
      advance(results.push(await this.here.run(job)), jobs.length);
    }
    return results;
  }

  /** Ends the threads, which gives their memory back. */
  async close(): Promise<void> {
    await Promise.all(this.threads.splice(0).map((thread) => thread.terminate()));
  }

  private share(jobs: readonly Job[], advance: Advance): Promise<ResultOf<Job['kind']>[]> {
    const results: ResultOf<Job['kind']>[] = [];
    let [sent, done] = [0, 0];
    return new Promise((resolve, reject) => {
      for (const thread of this.threads) {
        const send = (): void => {
          if (sent < jobs.length) thread.postMessage({ index: sent, job: jobs[sent++] });
        };
        thread.removeAllListeners('message').on('error', reject);
        thread.on('message', ({ index, result }: { index: number; result: ResultOf<Job['kind']> }) => {
          results[index] = result;
          advance(++done, jobs.length);
          if (done === jobs.length) resolve(results);
          send();
        });
        // A thread with jobs in hand never waits for this one.
        for (let ahead = 0; ahead < 4; ahead++) send();
      }
    });
  }
}
