// The Worker runs on the real workerd. The store of static assets is a stand-in.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { expect } from 'vitest';
import { folderWith } from '../folders.ts';
import { freePort, listening, start } from '../processes.ts';
import { deployed, isFile, readJson, standIn, stored, targetOf, together } from './launch.ts';

export async function cloudflare(out: string) {
  const { main, compatibility_date, assets } = readJson(deployed(out, 'cloudflare', 'wrangler.json'));
  // The stand-in behaves as the store does with these settings.
  expect(assets).toMatchObject({ run_worker_first: true, html_handling: 'none', not_found_handling: 'none' });
  const store = await standIn((request) => {
    const { pathname } = targetOf(request);
    const name = decodeURIComponent(pathname);
    const file = deployed(out, 'cloudflare', path.join(assets.directory, name));
    if (!isFile(file)) return { status: 404, headers: {} };
    const location = name.split('/').map(encodeURIComponent).join('/');
    return location === pathname
      ? stored(file, request.headers['if-none-match'])
      : { status: 307, headers: { location } };
  });

  const port = await freePort();
  const folder = folderWith({
    'worker.js': readFileSync(deployed(out, 'cloudflare', main)),
    'config.capnp': `using Workerd = import "/workerd/workerd.capnp";
      const config :Workerd.Config = (
        services = [
          (name = "main", worker = (
            modules = [(name = "worker.js", esModule = embed "worker.js")],
            compatibilityDate = "${compatibility_date}",
            bindings = [(name = "${assets.binding}", service = "store")])),
          (name = "store", external = (address = "${new URL(store.url).host}", http = ())),
          (name = "internet", network = (allow = []))],
        sockets = [(name = "http", address = "127.0.0.1:${port}", http = (), service = "main")]);`,
  });
  const workerd = createRequire(import.meta.url)('workerd').default;
  return together(await listening(start(workerd, ['serve', 'config.capnp'], folder), port), store);
}
