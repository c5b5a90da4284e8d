import { LRUCache } from 'lru-cache';
import { Refusal } from './refusal.ts';

/** A minute's requests from one client to search, and as many again to MCP. */
export const defaultRateLimit = 300;

/** Beyond these, the client heard from longest ago is forgotten. */
const clientsKept = 20_000;
const minute = 60_000;

/** A client may spend a minute's allowance at once, and earns it back evenly. */
export class RateLimit {
  /** When each client's allowance will be whole again. */
  private readonly wholeAt = new LRUCache<string, number>({ max: clientsKept });
  private readonly perMinute: number;

  /** With 0 there is no limit. */
  constructor(perMinute: number) {
    this.perMinute = perMinute;
  }

  /** Throws a `Refusal` unless the client has this many requests left. */
  check(client: string, count = 1): void {
    if (this.perMinute === 0) return;
    const now = performance.now();
    const wait = Math.floor(this.after(client, count, now) - now - minute);
    if (wait <= 0) return;
    const seconds = Math.ceil(wait / 1000);
    throw new Refusal(429, `Too many requests. Try again in ${seconds} s.`, { 'Retry-After': String(seconds) });
  }

  /** Checks, and then counts the requests. */
  spend(client: string, count = 1): void {
    this.check(client, count);
    if (this.perMinute > 0) this.wholeAt.set(client, this.after(client, count, performance.now()));
  }

  private after(client: string, count: number, now: number): number {
    return Math.max(this.wholeAt.get(client) ?? now, now) + (count * minute) / this.perMinute;
  }
}
