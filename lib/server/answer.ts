import type { IncomingHttpHeaders } from 'node:http';
import type { Readable } from 'node:stream';
import { type HeaderFields, securityHeaders } from '../http/headers.ts';

/** A request, free of the server that received it. */
export interface Question {
  method: string;
  /** The path and query, as sent. */
  target: string;
  headers: IncomingHttpHeaders;
  /** The address at the other end of the connection. */
  peer?: string;
  body?: Readable;
}

export interface Answer {
  status: number;
  headers: HeaderFields;
  body?: Buffer | Readable;
  /** The file that it sends, and the tag of that file's content. */
  source?: { file: string; tag: string };
}

/** A request may name the host too (RFC 9112 §3.2.2). The query keeps its `?`. */
export function splitTarget(target: string): { pathname: string; query: string } {
  const [, pathname, query = ''] = /^(?:https?:\/\/[^/?]*)?([^?]*)(.*)$/is.exec(target) ?? [];
  return { pathname: pathname || '/', query };
}

/** Frees what an answer holds that will not be sent. */
export function discard({ body }: Answer): void {
  if (body && !Buffer.isBuffer(body)) body.destroy();
}

export function textAnswer(status: number, text: string, headers: HeaderFields = {}): Answer {
  const body = Buffer.from(`${text}\n`);
  return {
    status,
    headers: {
      ...securityHeaders,
      ...headers,
      'Content-Type': 'text/plain; charset=utf-8',
      'Content-Length': String(body.length),
    },
    body,
  };
}
