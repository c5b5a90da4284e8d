import { decodePath, encodePath } from '../../http/urls.ts';
import { edgeHandler, type FetchFile } from './handler.ts';
import type { EdgeSite } from './site.ts';

interface Context {
  next(request: Request, options: { sendConditionalRequest: boolean }): Promise<Response>;
}

/** A Netlify Edge Function. Giving nothing leaves the request to the platform. */
export function create(site: EdgeSite): (request: Request, context: Context) => Promise<Response | undefined> {
  const handle = edgeHandler(site);
  return async (request, context) => {
    // Netlify Forms and functions take these.
    if (!['GET', 'HEAD', 'OPTIONS'].includes(request.method)) return undefined;
    const next = (url: URL | string, init: RequestInit): Promise<Response> =>
      context.next(new Request(url, { ...init, redirect: 'manual' }), { sendConditionalRequest: true });

    const fetchFile: FetchFile = async (file, init) => {
      const url = new URL(`/${encodePath(file)}`, request.url);
      let response = await next(url, init);
      const pretty = movedTo(response, url);
      if (pretty && plainName(pretty) === plainName(url)) {
        await response.body?.cancel();
        response = await next(pretty, init);
      }
      // Netlify answers `/a` with `a.html`, which is not a file called `a`.
      const isStandIn = !/\.s?html?$/i.test(file) && (await isHtml(response, () => next(url, { method: 'HEAD' })));
      if (response.status !== 404 && !movedTo(response, url) && !isStandIn) return response;
      await response.body?.cancel();
      return undefined;
    };

    const answer = await handle(request, fetchFile);
    // A redirect that only tidied `//other.example/` would lead to that site.
    if (answer.status !== 404 || new URL(request.url).pathname.includes('//')) return answer;
    // The author's own `_redirects` may know the URL.
    const own = await next(request.url, { method: 'HEAD' });
    const target = movedTo(own, new URL(request.url));
    if (!target || plainName(target) === plainName(new URL(request.url))) return answer;
    await answer.body?.cancel();
    return own;
  };
}

/** A 304 need not say what it stands for. */
async function isHtml(response: Response, head: () => Promise<Response>): Promise<boolean> {
  const { headers, ok } = response.status === 304 ? await head() : response;
  return ok && (headers.get('Content-Type') ?? '').startsWith('text/html');
}

function movedTo(response: Response, from: URL): URL | undefined {
  const location = response.headers.get('Location');
  return location && response.status >= 300 && response.status < 400 ? new URL(location, from) : undefined;
}

/** What is left of a URL without all that Netlify's Pretty URLs may change. */
function plainName({ origin, pathname }: URL): string {
  return origin + (decodePath(pathname) ?? pathname).toLowerCase().replace(/(?:\/index)?\.html$|\/$/, '');
}
