import { appendFileSync, closeSync, fstatSync, openSync, readSync } from 'node:fs';
import path from 'node:path';
import { z } from 'zod';

/*
 * A build renders bodies while Next is already exporting the first of them. So its store starts with none, and the
 * build adds a line to this log for each.
 */

/** The object that holds a page's body, and the page's content hash. */
export const bodyRefSchema = z.object({ object: z.string(), hash: z.string() });
export type BodyRef = z.infer<typeof bodyRefSchema>;

const lineSchema = z.tuple([z.string(), bodyRefSchema]);

export class BodyLog {
  private readonly file: string;
  private offset = 0;

  constructor(storeFolder: string) {
    this.file = path.join(storeFolder, 'bodies.jsonl');
  }

  add(pagePath: string, body: BodyRef): void {
    appendFileSync(this.file, `${JSON.stringify([pagePath, body])}\n`);
  }

  /** What was added since the last call. A line that is still being written is left for the next. */
  news(): [pagePath: string, body: BodyRef][] {
    const descriptor = openSync(this.file, 'a+');
    try {
      const buffer = Buffer.alloc(fstatSync(descriptor).size - this.offset);
      const read = buffer.subarray(0, readSync(descriptor, buffer, 0, buffer.length, this.offset));
      const whole = read.subarray(0, read.lastIndexOf('\n') + 1);
      this.offset += whole.length;
      const lines = whole.toString().split('\n').slice(0, -1);
      return lines.map((line) => lineSchema.parse(JSON.parse(line)));
    } finally {
      closeSync(descriptor);
    }
  }
}
