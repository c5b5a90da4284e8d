import { availableParallelism } from 'node:os';

/**
 * How many threads or processes to share so many pages among. Each must load and warm up the same code, so for all but
 * a large site the last core does more good left to whatever else the build has running.
 */
export function coresFor(pages: number, most: number): number {
  const cores = availableParallelism() - (pages < 2000 ? 1 : 0);
  return Math.max(1, Math.min(cores, most, Math.floor(pages / 200)));
}
