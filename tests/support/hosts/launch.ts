import { once } from 'node:events';
import { existsSync, readFileSync, statSync } from 'node:fs';
import { createServer, type IncomingMessage } from 'node:http';
import path from 'node:path';
import { lookup } from 'mime-types';

export interface Running {
  url: string;
  stop(): Promise<unknown>;
}

/** Puts an export live on loopback, from the files that `--host` wrote for it. */
export type Launch = (out: string) => Promise<Running>;

export interface Sent {
  status: number;
  /** With names in lower case. */
  headers: Record<string, string>;
  body?: Buffer | string;
}

export const deployed = (out: string, host: string, file = '') => path.join(`${out}-deploy`, host, file);
export const readJson = (file: string) => JSON.parse(readFileSync(file, 'utf8'));
export const isFile = (file: string) => existsSync(file) && statSync(file).isFile();

/** A loopback server for what stands in for a platform, or a part of one. */
export async function standIn(answer: (request: IncomingMessage) => Sent | Promise<Sent>): Promise<Running> {
  const server = createServer(async (request, response) => {
    try {
      const { status, headers, body } = await answer(request);
      response.writeHead(status, headers).end(body);
    } catch (error) {
      response.writeHead(error instanceof URIError ? 400 : 500).end(String(error.stack));
    }
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  return {
    url: `http://127.0.0.1:${server.address().port}`,
    stop() {
      server.closeAllConnections();
      return once(server.close(), 'close');
    },
  };
}

const tags = new Map<string, string>();

/** A file as any store sends it: with an ETag and a guess at its type, and no more. */
export function stored(file: string, ifNoneMatch?: string): Sent {
  if (!tags.has(file)) tags.set(file, `"${tags.size}"`);
  const etag = tags.get(file);
  if (ifNoneMatch === etag) return { status: 304, headers: { etag } };
  const headers = { etag, 'content-type': lookup(path.extname(file)) || 'application/octet-stream' };
  return { status: 200, headers, body: readFileSync(file) };
}

export function lowerCased(headers: object = {}): Record<string, string> {
  return Object.fromEntries(Object.entries(headers).map(([name, value]) => [name.toLowerCase(), value]));
}

/** The path and the query of a request, as they were sent. */
export function targetOf({ url }: IncomingMessage) {
  const [, pathname, query] = /^([^?]*)(.*)$/s.exec(url);
  return { pathname, query };
}

/** Stops a server together with the stand-in behind it. */
export function together(front: Running, back: Running): Running {
  return { url: front.url, stop: () => Promise.all([front.stop(), back.stop()]) };
}
