import { STATUS_CODES } from 'node:http';
import { type HeaderFields, securityHeaders } from '../http/headers.ts';

/** Why a request gets no answer. Its message is for the client, as that of any other error is not. */
export class Refusal extends Error {
  override readonly name = 'Refusal';
  readonly status: number;
  readonly headers: HeaderFields;

  constructor(status: number, message: string, headers: HeaderFields = {}) {
    super(message);
    this.status = status;
    this.headers = { ...securityHeaders, 'Cache-Control': 'no-store', ...headers };
  }
}

/** Told of failures that clients see only as a 500. */
export type ErrorListener = (error: unknown) => void;

/** What a client may be told of an error. */
export function refusalFor(error: unknown, onError: ErrorListener | undefined): Refusal {
  if (error instanceof Refusal) return error;
  onError?.(error);
  return new Refusal(500, 'The server could not answer.');
}

export function wrongMethod(allowed: string): Refusal {
  return new Refusal(405, `This URL takes only ${allowed}.`, { Allow: allowed });
}

/** RFC 9457. */
export function problem({ status, message, headers }: Refusal, more: HeaderFields = {}): Response {
  return Response.json(
    { type: 'about:blank', title: STATUS_CODES[status], status, detail: message },
    { status, headers: { ...more, ...headers, 'Content-Type': 'application/problem+json' } },
  );
}
