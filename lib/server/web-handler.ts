import type { Readable } from 'node:stream';
import type { Handler } from '../limits/handler.ts';
import { type Answer, type Question, splitTarget } from './answer.ts';

/** `Request` refuses these. No handler takes them, so any other that none takes can stand in. */
const forbiddenMethods = /^(?:CONNECT|TRACE|TRACK)$/;

/** Puts a question to a Web-standard handler whose answers are small. */
export async function ask(handler: Handler, question: Question, client: string): Promise<Answer> {
  const { method, target, headers, body } = question;
  const { pathname, query } = splitTarget(target);
  const host = `http://${headers.host}`;
  const origin = URL.canParse(host) ? new URL(host).origin : 'http://unknown.invalid';
  const upload = body && method === 'POST' ? uploadOf(body) : undefined;
  const init: RequestInit & { duplex: 'half' } = {
    method: forbiddenMethods.test(method) ? 'PUT' : method,
    headers: Object.entries(headers).map(([name, value]): [string, string] => [name, String(value)]),
    body: upload?.stream,
    duplex: 'half',
  };
  try {
    return await answerOf(await handler(new Request(origin + pathname + query, init), client));
  } finally {
    upload?.drain();
  }
}

export async function answerOf(response: Response): Promise<Answer> {
  const capitalised = (name: string): string => name.replace(/\b[a-z]/g, (letter) => letter.toUpperCase());
  const headers = Object.fromEntries([...response.headers].map(([name, value]) => [capitalised(name), value]));
  if (response.status === 204) return { status: 204, headers };
  const body = Buffer.from(await response.arrayBuffer());
  return { status: response.status, headers: { ...headers, 'Content-Length': String(body.length) }, body };
}

/**
 * Reads only what the handler asks for. The rest is drained and not cut off, as closing a connection with unread bytes
 * resets it, and the client would never see why it was refused. The server's request timeout ends the draining.
 */
function uploadOf(body: Readable): { stream: ReadableStream<Uint8Array>; drain(): void } {
  const chunks: AsyncIterator<Uint8Array> = body.iterator({ destroyOnReturn: false });
  return {
    stream: new ReadableStream(
      {
        async pull(controller) {
          const { done, value } = await chunks.next();
          if (done) controller.close();
          else controller.enqueue(value);
        },
      },
      { highWaterMark: 0 },
    ),
    drain() {
      const resume = (): Readable => body.resume();
      chunks.return?.().then(resume, resume);
    },
  };
}
