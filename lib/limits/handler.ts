import type { ErrorListener } from './refusal.ts';

/** `client` names whose allowance a request counts against. Requests without one share an allowance. */
export type Handler = (request: Request, client?: string) => Promise<Response>;

export interface HandlerOptions {
  /** How many requests a client may make in a minute. With 0 there is no limit. */
  rateLimit?: number;
  onError?: ErrorListener;
}
