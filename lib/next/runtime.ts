import { statSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import path from 'node:path';
import { sha256 } from '../formats/api/page-json.ts';
import { exportManifest } from '../formats/files.ts';
import { variants } from '../http/accept.ts';
import { fileHeaders, pageLinks } from '../http/headers.ts';
import { contentTypeOf } from '../http/media-types.ts';
import { extensions, notFoundFile } from '../http/urls.ts';
import { openStore, type Store } from '../store/store.ts';
import { exportedName } from './route-names.ts';

/*
 * What the route handlers render with. It is bundled into the store and loaded from there by Node, outside Next's
 * module graph: Next then has little to compile, and an app's own React and bundler settings cannot reach it.
 */

export class Runtime {
  readonly store: Store;
  /** From the name of a route to the file that it answers with. */
  readonly routes: ReadonlyMap<string, string>;

  /** @param isStaged Whether this is for `trifold build`, which copies and renames files after Next is done. */
  constructor(store: Store, isStaged: boolean) {
    this.store = store;
    const rendered = [...store.files.keys()];
    this.routes = new Map(
      isStaged
        ? rendered.map((file) => [exportedName(file), file])
        : [...rendered, ...store.copies.keys()].map((file) => [file, file]),
    );
  }

  /** An unknown name gets the 404 page, in the variant that its extension asks for. */
  async respond(name: string): Promise<Response> {
    const { store } = this;
    const found = this.routes.get(name.normalize('NFC'));
    const file = found ?? notFoundFile(variants.find((variant) => name.endsWith(extensions[variant])) ?? 'html');
    const rendered = store.files.get(file);
    const content = rendered ? await rendered.render(store) : await readFile(store.copies.get(file) ?? '');

    const type = contentTypeOf(rendered?.variant ? extensions[rendered.variant] : file);
    const headers = new Headers({ ...fileHeaders(file, type), ETag: `"${sha256(content).slice(0, 32)}"` });
    // A handler cannot tell whether a rewrite led here, so every variant says that it may have been negotiated.
    if (rendered?.page || !found) headers.set('Vary', 'Accept');
    if (rendered?.page && found) {
      headers.set('Link', pageLinks(store.site.index.scheme, rendered.page.path, store.site.generated('llms.txt')));
    }
    const policy = rendered?.variant === 'html' && exportManifest(store.site).contentSecurityPolicy;
    if (policy) headers.set('Content-Security-Policy', policy);
    return new Response(content, { status: found ? 200 : 404, headers });
  }
}

let opened: { version: string; runtime: Runtime } | undefined;

/** Reads the store again when it has changed, as it does under `next dev`. */
export function openRuntime(folder: string, isStaged: boolean): Runtime {
  const version = `${folder} ${statSync(path.join(folder, 'index.json')).mtimeMs}`;
  if (opened?.version !== version) opened = { version, runtime: new Runtime(openStore(folder), isStaged) };
  return opened.runtime;
}
