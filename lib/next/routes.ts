import { readFile } from 'node:fs/promises';
import { apiFolder } from '../formats/api/openapi.ts';
import { sha256 } from '../formats/api/page-json.ts';
import { exportManifest } from '../formats/files.ts';
import { variants } from '../http/accept.ts';
import { fileHeaders, pageLinks } from '../http/headers.ts';
import { contentTypeOf } from '../http/media-types.ts';
import { extensions, notFoundFile } from '../http/urls.ts';
import { openStore, type Store } from '../store/store.ts';
import { exportedName, fixedRoutes, notFoundFolder, notFoundName } from './route-names.ts';

export interface FileRoute {
  GET(): Promise<Response>;
}

export interface CatchAllRoute {
  GET(request: Request, context: { params: Promise<{ path: string[] }> }): Promise<Response>;
  generateStaticParams(): { path: string[] }[];
}

/** The handler of one site-wide file. */
export function fileRoute(file: string): FileRoute {
  return { GET: () => respond(file) };
}

/** The handlers of the JSON API. */
export function apiRoute(): CatchAllRoute {
  return catchAll(`${apiFolder}/`, () => true);
}

/** The handlers of unknown URLs. They need a route of their own, as Next does not try one route twice. */
export function notFoundRoute(): CatchAllRoute {
  return catchAll(`${notFoundFolder}/`, () => true);
}

/** The handlers of all other files. The last segment has an extension, or `/a` and `/a/b` would collide in an export. */
export function siteRoute(): CatchAllRoute {
  return catchAll(
    '',
    (name) => !fixedRoutes.includes(name) && ![apiFolder, notFoundFolder].some((own) => name.startsWith(`${own}/`)),
  );
}

function catchAll(prefix: string, isOwn: (name: string) => boolean): CatchAllRoute {
  return {
    generateStaticParams: () =>
      [...load().routes.keys()]
        .filter((name) => name.startsWith(prefix) && isOwn(name))
        .map((name) => ({ path: name.slice(prefix.length).split('/') })),
    GET: async (_request, { params }) => respond(prefix + (await params).path.join('/')),
  };
}

interface Loaded {
  store: Store;
  /** From the name of a route to what it answers. */
  routes: ReadonlyMap<string, { file: string; status: 200 | 404 }>;
}

let loaded: Loaded | undefined;

function load(): Loaded {
  if (loaded) return loaded;
  const folder = process.env.TRIFOLD_STORE;
  if (!folder) throw new TypeError('Expected the Next config to set TRIFOLD_STORE to the compiled content.');
  const store = openStore(folder);
  const routes = new Map<string, { file: string; status: 200 | 404 }>();
  if (process.env.TRIFOLD_TARGET === 'export') {
    // The build copies the other files itself, which spares them two trips through Next.
    for (const file of store.files.keys()) routes.set(exportedName(file), { file, status: 200 });
  } else {
    for (const file of [...store.files.keys(), ...store.copies.keys()]) routes.set(file, { file, status: 200 });
  }
  for (const variant of variants) routes.set(notFoundName(variant), { file: notFoundFile(variant), status: 404 });
  loaded = { store, routes };
  return loaded;
}

async function respond(name: string): Promise<Response> {
  const { store, routes } = load();
  const { file, status } = routes.get(name) ?? { file: notFoundFile('html'), status: 404 };
  const rendered = store.files.get(file);
  const content = rendered
    ? await rendered.render(store)
    : await readFile(/* turbopackIgnore: true */ store.copies.get(file) ?? '');

  const type = contentTypeOf(rendered?.variant ? extensions[rendered.variant] : file);
  const headers = new Headers({ ...fileHeaders(file, type), ETag: `"${sha256(content).slice(0, 32)}"` });
  // A handler cannot tell whether a rewrite led here, so every variant says that it may have been negotiated.
  if (rendered?.page || status === 404) headers.set('Vary', 'Accept');
  if (rendered?.page && status === 200) {
    headers.set('Link', pageLinks(store.site.index.scheme, rendered.page.path, store.site.generated('llms.txt')));
  }
  const { contentSecurityPolicy } = exportManifest(store.site);
  if (contentSecurityPolicy && rendered?.variant === 'html')
    headers.set('Content-Security-Policy', contentSecurityPolicy);
  return new Response(content, { status, headers });
}
