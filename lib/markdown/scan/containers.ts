import type { Line } from './line.ts';

/** A quote, a list item, or a container of some dialect. */
export interface Container {
  /** Set for a dialect's. */
  name?: string;
  /** What a line needs to stay in it: a quote mark, or so many columns of indentation. */
  needs: '>' | number;
  /** Fewer columns that also do, and that it needs from then on. */
  least?: number;
  /** What its lines start with in the output, and what its first line does, until that is written. */
  prefix: string;
  firstPrefix?: string;
  /** Whether the output has less indentation for it than the file. */
  dedents: boolean;
  /** Whether a paragraph may go on without what the container needs. */
  lazy: boolean;
  mdx: boolean;
  closer?: string;
}

/** Takes the marks and indentation of containers from a line, and says how many of them it stays in. */
export function enterContainers(line: Line, containers: readonly Container[]): number {
  for (const [index, container] of containers.entries()) {
    const { needs, least = Number.POSITIVE_INFINITY, mdx } = container;
    if (needs === 0) continue;
    const { indent, next } = line.peek();
    if (needs === '>') {
      if (line.text[next] !== '>' || (indent > 3 && !mdx)) return index;
      takeQuoteMark(line);
    } else if (indent >= needs || next === line.end) {
      line.skip(needs);
    } else if (indent >= least) {
      container.needs = line.skip(indent);
      container.dedents = true;
    } else {
      return index;
    }
  }
  return containers.length;
}

export function takeQuoteMark(line: Line): void {
  line.skip(line.peek().indent);
  line.moveTo(line.at + 1);
  line.skip(1);
}

/** The start of the next line of the output. */
export function takePrefix(containers: readonly Container[]): string {
  let prefix = '';
  for (const container of containers) {
    prefix += container.firstPrefix ?? container.prefix;
    container.firstPrefix = undefined;
  }
  return prefix;
}
