import { within } from './deadline.ts';
import { Refusal } from './refusal.ts';

export interface BodyRules {
  /** The media types that are taken. */
  types: readonly string[];
  kilobytes: number;
}

const timeToSend = 10_000;

/** A request's body, piece by piece. Throws a `Refusal` if it is of the wrong type, too large or too slow. */
export async function* bodyOf(request: Request, { types, kilobytes }: BodyRules): AsyncGenerator<Uint8Array> {
  const type = request.headers.get('content-type')?.split(';')[0]?.trim().toLowerCase() ?? '';
  if (!types.includes(type)) throw new Refusal(415, `The Content-Type must be ${types.join(' or ')}.`);

  const checkSize = (bytes: number): void => {
    if (bytes > kilobytes * 1024) throw new Refusal(413, `The body may be ${kilobytes} KiB at most.`);
  };
  checkSize(Number(request.headers.get('content-length')));
  if (!request.body) return;

  const reader = request.body.getReader();
  const deadline = performance.now() + timeToSend;
  const tooSlow = (): Refusal => new Refusal(408, 'The body took too long to arrive.', { Connection: 'close' });
  for (let size = 0; ; ) {
    const next = reader.read().catch(() => Promise.reject(new Refusal(400, 'The body was cut short.')));
    const { value } = await within(Math.max(0, deadline - performance.now()), next, tooSlow);
    if (!value) return;
    size += value.length;
    checkSize(size);
    yield value;
  }
}
