import { once } from 'node:events';
import path from 'node:path';
import { filesIn } from './digests.ts';
import { NextBuild } from './run-next.ts';
import { stageApp } from './stage.ts';
import type { Advance } from './steps.ts';
import { startThread } from './threads.ts';

/** The route handlers of `app/`, laid out for one build. A cold build has Next run them, and a rebuild calls them. */
export class StagedApp {
  /** Where the handlers look for the store's index, and where their files go. */
  readonly store: string;
  readonly out: string;
  private readonly folder: string;
  private readonly pages: number;
  private next: NextBuild | undefined;

  constructor(scratch: string, pages: number) {
    this.folder = path.join(scratch, 'app');
    this.store = path.join(scratch, 'store');
    this.out = path.join(this.folder, 'out');
    this.pages = pages;
  }

  async startNext(): Promise<void> {
    await stageApp(this.folder, this.store, this.pages);
    this.next = new NextBuild(this.folder);
  }

  /** Once the store has its index, Next can export each page as soon as its body is there. */
  begin(): void {
    this.next?.begin();
  }

  /** Renders at least these files. The store must be whole by now. */
  async export(names: ReadonlySet<string>, advance: Advance): Promise<void> {
    if (this.next) return this.next.finished(advance);
    await stageApp(this.folder, this.store, this.pages);
    const thread = startThread(new URL('./call-handlers.ts', import.meta.url), {
      workerData: { stage: this.folder, routes: filesIn(path.join(this.folder, 'app')), names },
      env: { ...process.env, TRIFOLD_STORE: this.store, TRIFOLD_STAGED: '1' },
    });
    thread.on('message', (done: number) => advance(done, names.size));
    await once(thread, 'exit');
  }

  async close(): Promise<void> {
    await this.next?.stop();
  }
}
