import { availableParallelism } from 'node:os';

/* Each thread or worker must load and warm up the same code, which pays only if it has enough pages and a core to itself. */

function within(cores: number, most: number, pages: number): number {
  return Math.max(1, Math.min(cores, most, Math.floor(pages / 200)));
}

/** Next compiles on one core meanwhile, which for a large site is only a small part of the time. */
export function threadsFor(pages: number): number {
  return within(availableParallelism() - (pages < 2000 ? 1 : 0), 8, pages);
}

/** The search index is made on one core meanwhile. */
export function nextWorkersFor(pages: number): number {
  return within(availableParallelism() - 1, 4, pages);
}
