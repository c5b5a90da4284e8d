import { once } from 'node:events';
import http, { type IncomingMessage } from 'node:http';
import https from 'node:https';
import { pipeline, type Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { constants, createGunzip } from 'node:zlib';
import { messageOf, systemCodeOf } from '../diagnostics/diagnostic.ts';
import type { HeaderFields } from '../http/headers.ts';
import { type Exchange, headerOf, locationOf } from './exchange.ts';
import { AuditStopped } from './findings.ts';

export interface Limits {
  requests: number;
  /** Of one body, once it is decompressed. The rest is not read. */
  bytes: number;
  /** For one answer, from the request to its last byte. */
  answerMs: number;
  /** For all the pauses that a server asks for. */
  pausesMs: number;
  auditMs: number;
}

export const defaultLimits: Limits = {
  requests: 150,
  bytes: 2 ** 21,
  answerMs: 15_000,
  pausesMs: 60_000,
  auditMs: 180_000,
};

const mostRedirects = 5;
const mostRetries = 3;

/** Sends one request at a time, to one origin, within limits. */
export class Client {
  requests = 0;
  readonly origin: string;
  private readonly auth: string | undefined;
  private readonly limits: Limits;
  private readonly endsAt: number;
  private readonly transport: typeof http | typeof https;
  private readonly agent: http.Agent;
  private pausedMs = 0;

  /** @param site Credentials in it are sent with each request. */
  constructor(site: URL, limits: Limits) {
    this.origin = site.origin;
    this.auth = site.username || site.password ? `${unescaped(site.username)}:${unescaped(site.password)}` : undefined;
    this.limits = limits;
    this.endsAt = performance.now() + limits.auditMs;
    this.transport = site.protocol === 'https:' ? https : http;
    this.agent = new this.transport.Agent({ keepAlive: true });
  }

  /** Follows redirects within the origin. One that leads elsewhere, or on and on, is the answer. */
  async get(url: URL, sent: HeaderFields = {}): Promise<Exchange> {
    let exchange = await this.patiently(url, sent);
    for (let count = 0; count < mostRedirects; count++) {
      const next = locationOf(exchange);
      if (next?.origin !== this.origin) break;
      exchange = await this.patiently(next, sent);
    }
    return exchange;
  }

  close(): void {
    this.agent.destroy();
  }

  private async patiently(url: URL, sent: HeaderFields): Promise<Exchange> {
    for (let retries = 0; ; retries++) {
      const exchange = await this.send(url, sent);
      const pause = pauseAskedBy(exchange);
      if (pause === undefined) return exchange;
      this.pausedMs += pause;
      if (retries === mostRetries || this.pausedMs > this.limits.pausesMs) {
        const message = 'The server asks for more patience than an audit has.';
        throw new AuditStopped(
          'rate-limited',
          message,
          'Try again later, or exempt this machine from the limit.',
          exchange,
        );
      }
      await sleep(pause);
    }
  }

  private async send(url: URL, sent: HeaderFields): Promise<Exchange> {
    const { limits } = this;
    if (url.origin !== this.origin) throw new TypeError(`Expected a URL of ${this.origin}, but got ${url.href}`);
    if (this.requests >= limits.requests || performance.now() > this.endsAt) {
      const message = `The audit has reached its limit of ${limits.requests} requests or ${limits.auditMs / 1000} s.`;
      throw new AuditStopped('audit-limit', message, 'Look for chains of redirects, and for slow answers.');
    }
    this.requests++;

    const signal = AbortSignal.timeout(limits.answerMs);
    // `fetch` would add an Accept header of its own. Caches keep compressed answers apart, so ask as real clients do.
    const headers = { 'User-Agent': 'trifold-audit', 'Accept-Encoding': 'gzip', ...sent };
    const request = this.transport.get(url, { headers, signal, agent: this.agent, auth: this.auth });
    // An error after the answer has begun reaches the body's reader too.
    request.on('error', () => {});
    try {
      const [response]: IncomingMessage[] = await once(request, 'response', { signal });
      if (!response) throw new TypeError('Expected a response.');
      const text = await readText(response, limits.bytes);
      return { url, sent, status: response.statusCode ?? 0, headers: response.headers, text };
    } catch (error) {
      request.destroy();
      // The server may close an idle connection just as it is used again.
      if (request.reusedSocket && !signal.aborted && systemCodeOf(error) === 'ECONNRESET') return this.send(url, sent);
      const [cause, hint] = signal.aborted
        ? [
            `No whole answer came within ${limits.answerMs / 1000} s.`,
            'Check that the server is up, and that no firewall drops the request.',
          ]
        : explain(error, url);
      throw new AuditStopped('unreachable', `GET ${url.href} failed. ${cause}`, hint);
    }
  }
}

function unescaped(text: string): string {
  return new URLSearchParams(`v=${text.replace(/[+&]/g, encodeURIComponent)}`).get('v') ?? text;
}

async function readText(response: IncomingMessage, limit: number): Promise<string> {
  const isCompressed = response.headers['content-encoding'] === 'gzip';
  // The flush lets an empty body pass, such as that of a 304.
  const body: Readable = isCompressed
    ? pipeline(response, createGunzip({ finishFlush: constants.Z_SYNC_FLUSH }), () => {})
    : response;
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of body) {
    chunks.push(chunk);
    size += chunk.length;
    if (size >= limit) break;
  }
  return new TextDecoder().decode(Buffer.concat(chunks).subarray(0, limit));
}

/** In milliseconds. `Retry-After` holds seconds or a date (RFC 9110 §10.2.3). */
function pauseAskedBy(exchange: Exchange): number | undefined {
  const asked = headerOf(exchange, 'retry-after').trim();
  if (exchange.status !== 429 && (exchange.status !== 503 || asked === '')) return undefined;
  const pause = /^\d+$/.test(asked) ? Number(asked) * 1000 : Date.parse(asked) - Date.now();
  return Number.isNaN(pause) ? 1000 : Math.max(0, pause);
}

export function explain(error: unknown, { host, hostname }: URL): [cause: string, hint: string] {
  const code = systemCodeOf(error) ?? '';
  if (code === 'ENOTFOUND' || code === 'EAI_AGAIN') {
    return [`The name ${hostname} does not resolve.`, 'Check its spelling and its DNS records.'];
  }
  if (code === 'ECONNREFUSED')
    return [`Nothing is listening at ${host}.`, 'Check the port, and that the server is running.'];
  if (/CERT|UNABLE_TO_VERIFY/.test(code)) {
    return [
      `The certificate is not trusted: ${messageOf(error)}.`,
      'Mend it, or name your own authority in NODE_EXTRA_CA_CERTS.',
    ];
  }
  if (/^ERR_SSL|^EPROTO$/.test(code)) return [`${host} does not speak TLS.`, 'Check the port, or try http://.'];
  if (/^(?:HPE|Z)_/.test(code))
    return [`The answer is malformed: ${messageOf(error)}.`, 'Check the port, and any proxy in front of the server.'];
  return [
    `The connection broke: ${messageOf(error) || code}.`,
    'Check the network, and whether the URL should start with https://.',
  ];
}
