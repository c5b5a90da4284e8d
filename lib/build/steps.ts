/** Told what a build is doing, and how far it has come where that is known. */
export type Progress = (step: string, done?: number, total?: number) => void;

export type Advance = (done: number, total: number) => void;

/** Runs the steps of a build, keeping the time of each. */
export class Steps {
  /** Milliseconds, by step, in the order they ran. */
  readonly timings: Record<string, number> = {};
  private readonly progress: Progress | undefined;

  constructor(progress?: Progress) {
    this.progress = progress;
  }

  async run<T>(step: string, work: (advance: Advance) => T | Promise<T>): Promise<T> {
    const start = performance.now();
    this.progress?.(step);
    try {
      return await work((done, total) => this.progress?.(step, done, total));
    } finally {
      this.timings[step] = Math.round(performance.now() - start);
    }
  }
}
