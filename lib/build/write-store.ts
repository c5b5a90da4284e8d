import { contentHash } from '../formats/api/page-json.ts';
import { Store, type StoreIndex, writeIndex, writeObject } from '../store/store.ts';
import type { Feature } from '../theme/assets.ts';
import type { CheckedSite } from './check.ts';
import { createRenderer } from './renderer.ts';
import { indexForSearch } from './search-index.ts';
import type { Steps } from './steps.ts';

/** Renders each page's body once, and writes the store that the route handlers read. */
export async function writeStore(checked: CheckedSite, folder: string, steps: Steps): Promise<Store> {
  const { project, site, trees } = checked;
  const index = await steps.run('render', async (advance): Promise<StoreIndex> => {
    const renderer = await createRenderer(project);
    const bodies: StoreIndex['bodies'] = {};
    const used = new Set<Feature>();
    let done = 0;
    for (const [page, tree] of trees) {
      advance(done++, trees.size);
      const body = await renderer.body(checked, page, tree);
      for (const feature of body.needs) used.add(feature);
      bodies[page.path] = { object: writeObject(folder, JSON.stringify(body)), hash: contentHash(site, page, body) };
    }

    const copies = [...checked.copies];
    for (const [name, content] of renderer.filesFor(used)) copies.push([name, writeObject(folder, content)]);
    return { site: site.index, theme: renderer.theme, bodies, copies };
  });

  if (site.index.settings.search) {
    await steps.run('search', async () => {
      const rendered = new Store(index);
      const files = await indexForSearch(site, (page) => rendered.body(page));
      for (const [name, content] of files) index.copies.push([name, writeObject(folder, content)]);
    });
  }
  writeIndex(folder, index);
  return new Store(index);
}
