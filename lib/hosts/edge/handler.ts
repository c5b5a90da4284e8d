import { methodReply, type Reply, replyTo, textReply } from '../../http/reply.ts';
import { type Route, route } from '../../http/route.ts';
import { isHidden } from '../../http/urls.ts';
import type { EdgeSite } from './site.ts';

/** Asks the host's own store for a file, and gives nothing if it has none. */
export type FetchFile = (file: string, init: { method: string; headers: Headers }) => Promise<Response | undefined>;

export type EdgeHandler = (request: Request, fetchFile: FetchFile) => Promise<Response>;

const conditions = ['If-None-Match', 'If-Modified-Since', 'If-Range', 'Range'];

/** The router of `trifold serve`, over files that must be fetched to be seen. */
export function edgeHandler(site: EdgeSite): EdgeHandler {
  const redirects = new Map(site.redirects.map(({ from, to }) => [from, to]));
  const [byName, byExtension] = [new Map(site.types.byName), new Map(site.types.byExtension)];
  const typeByName = (file: string): string | undefined =>
    byName.get(file.slice(file.lastIndexOf('/') + 1)) ??
    byExtension.get(/\.([^./]+)$/.exec(file)?.[1]?.toLowerCase() ?? '');

  return async (request, fetchFile) => {
    const { method } = request;
    const refusal = methodReply(method);
    if (refusal) return textResponse(refusal, method);

    const { pathname, search } = new URL(request.url);
    const accept = request.headers.get('Accept') ?? undefined;
    const asked = new Headers([...request.headers].filter(([name]) => isCondition(name)));
    const seen = new Map<string, { response?: Response; isWhole: boolean }>();

    // The router cannot wait, so it runs on guesses, which are then checked all at once. Most are right first time.
    const settle = async (): Promise<Route> => {
      const guessed = new Set<string>();
      const has = (file: string): boolean => {
        if (isHidden(file)) return false;
        if (seen.has(file)) return seen.get(file)?.response !== undefined;
        guessed.add(file);
        return typeByName(file) !== undefined;
      };
      const found = route({ ...site, redirects, has }, pathname, accept);
      if (guessed.size === 0) return found;
      const look = async (file: string): Promise<void> => {
        const isWhole = found.kind === 'file' && found.status === 200 && found.file === file;
        const init = isWhole ? { method, headers: asked } : { method: 'HEAD', headers: new Headers() };
        seen.set(file, { response: await fetchFile(file, init), isWhole });
      };
      await Promise.all([...guessed].map(look));
      return settle();
    };

    const reply = replyTo(site, await settle(), search, (file) => typeByName(file) ?? site.types.unknown);
    const { file, status } = reply;
    const early =
      file !== undefined && status === 200 && seen.get(file)?.isWhole ? seen.get(file)?.response : undefined;
    for (const { response } of seen.values()) if (response !== early) await response?.body?.cancel();
    if (file === undefined) return textResponse(reply, method);

    const stored = early ?? (await fetchFile(file, { method, headers: status === 200 ? asked : new Headers() }));
    if (!stored) return textResponse(textReply(404, 'Not found.', { Vary: 'Accept' }), method);
    if (stored.status >= 500) return stored;
    const headers = new Headers(stored.headers);
    for (const [name, value] of Object.entries(reply.headers)) headers.set(name, value);
    return new Response(stored.body, { status: status === 200 ? stored.status : status, headers });
  };
}

function isCondition(name: string): boolean {
  return conditions.some((condition) => condition.toLowerCase() === name);
}

function textResponse({ status, headers, text }: Reply, method: string): Response {
  return new Response(method === 'HEAD' ? null : text, { status, headers });
}
