import { edgeHandler } from './handler.ts';
import type { EdgeSite } from './site.ts';

interface Bindings {
  ASSETS: { fetch(request: Request): Promise<Response> };
}

/** A Cloudflare Worker. */
export function create(site: EdgeSite): { fetch(request: Request, bindings: Bindings): Promise<Response> } {
  const handle = edgeHandler(site);
  return {
    fetch: (request, { ASSETS }) =>
      handle(request, async (file, init) => {
        // The store answers any other spelling of a name with a redirect.
        const url = new URL(`/${file.split('/').map(encodeURIComponent).join('/')}`, request.url);
        const response = await ASSETS.fetch(new Request(url, { ...init, redirect: 'manual' }));
        // A redirect comes from a `_redirects` file, and is no sign of a file.
        if (response.status !== 404 && !response.headers.has('Location')) return response;
        await response.body?.cancel();
        return undefined;
      }),
  };
}
