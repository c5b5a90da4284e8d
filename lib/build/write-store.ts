import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { contentHash, sha256 } from '../formats/api/page-json.ts';
import { renderBody } from '../formats/body/render.ts';
import { hashedFolder } from '../http/urls.ts';
import { Store, type StoreIndex, writeIndex, writeObject } from '../store/store.ts';
import type { LinkedSite } from './read-site.ts';
import type { Steps } from './steps.ts';

/** Renders each page's body once, and writes the store that the route handlers read. */
export function writeStore({ site, trees, copies }: LinkedSite, folder: string, steps: Steps): Promise<Store> {
  return steps.run('render', async (advance) => {
    const styles = await bundleStyles();
    const stylesheet = `${hashedFolder}/styles.${sha256(styles).slice(0, 12)}.css`;

    const bodies: StoreIndex['bodies'] = {};
    let done = 0;
    for (const [page, tree] of trees) {
      advance(done++, trees.size);
      const body = renderBody(site, page, tree);
      bodies[page.path] = { object: writeObject(folder, JSON.stringify(body)), hash: contentHash(site, page, body) };
    }

    const index: StoreIndex = {
      site: site.index,
      theme: { stylesheet },
      bodies,
      copies: [...copies, [stylesheet, writeObject(folder, styles)]],
    };
    writeIndex(folder, index);
    return new Store(index);
  });
}

async function bundleStyles(): Promise<string> {
  const entry = fileURLToPath(new URL('../theme/styles.css', import.meta.url));
  const { outputFiles } = await build({ entryPoints: [entry], bundle: true, minify: true, write: false });
  return outputFiles.map(({ text }) => text).join('');
}
