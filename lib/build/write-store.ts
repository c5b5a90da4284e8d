import { contentHash } from '../formats/api/page-json.ts';
import { Store, type StoreIndex, writeIndex, writeObject } from '../store/store.ts';
import type { CheckedSite } from './check.ts';
import { createRenderer } from './renderer.ts';
import type { Steps } from './steps.ts';

/** Renders each page's body once, and writes the store that the route handlers read. */
export function writeStore(checked: CheckedSite, folder: string, steps: Steps): Promise<Store> {
  const { project, site, trees } = checked;
  return steps.run('render', async (advance) => {
    const renderer = await createRenderer(project);
    const bodies: StoreIndex['bodies'] = {};
    let done = 0;
    for (const [page, tree] of trees) {
      advance(done++, trees.size);
      const body = await renderer.body(checked, page, tree);
      bodies[page.path] = { object: writeObject(folder, JSON.stringify(body)), hash: contentHash(site, page, body) };
    }

    const copies = [...checked.copies];
    for (const [name, content] of renderer.files) copies.push([name, writeObject(folder, content)]);
    const index: StoreIndex = { site: site.index, theme: renderer.theme, bodies, copies };
    writeIndex(folder, index);
    return new Store(index);
  });
}
