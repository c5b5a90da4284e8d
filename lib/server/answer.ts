import type { IncomingHttpHeaders } from 'node:http';
import type { Readable } from 'node:stream';
import { type HeaderFields, securityHeaders } from '../http/headers.ts';

/** A request, free of the server that received it. */
export interface Question {
  method: string;
  /** The path and query, as sent. */
  target: string;
  headers: IncomingHttpHeaders;
}

export interface Answer {
  status: number;
  headers: HeaderFields;
  body?: Buffer | Readable;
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
