import type { Root } from 'mdast';
import type { Report } from '../diagnostics/diagnostic.ts';
import { planFiles } from '../formats/files.ts';
import { assembleSite, rootTitleOf } from '../site/assemble.ts';
import { readEntry } from '../site/entry.ts';
import { type LinkContext, resolveLinks } from '../site/links.ts';
import { generatedTree, withListing } from '../site/listing.ts';
import type { Page } from '../site/model.ts';
import type { Site } from '../site/site.ts';
import { Targets } from '../site/targets.ts';
import { findSources } from '../source/find.ts';
import { readHistory } from '../source/history.ts';
import { checkNames } from './names.ts';
import { ownFolders, type Project } from './project.ts';
import type { Steps } from './steps.ts';

export interface LinkedSite {
  site: Site;
  /** Each page's content, with its links resolved. */
  trees: ReadonlyMap<Page, Root>;
  /** The files to publish as they are: their name in the export, and where they are on disk. */
  copies: Map<string, string>;
}

/** Reads and checks all the content, and writes nothing. Every diagnostic about content comes from here. */
export async function readSite(project: Project, steps: Steps, report: Report): Promise<LinkedSite> {
  const { root, config, scheme } = project;
  const rootTitle = rootTitleOf(root, config);

  const [history, sources] = await steps.run('find', () =>
    Promise.all([
      readHistory(root, report),
      findSources(root, { skip: ownFolders(project), exclude: config.exclude }, report),
    ]),
  );
  const entries = await steps.run('parse', (advance) =>
    sources.pages.map((source, index) => {
      advance(index, sources.pages.length);
      return readEntry(source, { rootTitle, trustHtml: config.trustHtml }, report);
    }),
  );
  if (entries.every(({ metadata }) => metadata.draft)) {
    report({
      severity: 'error',
      code: 'no-pages',
      file: root,
      message:
        entries.length === 0
          ? 'This folder has no .md, .markdown or .mdx file.'
          : 'Every page in this folder is a draft.',
      hint: 'Add a page, such as index.md, or name another folder. Hidden files and node_modules are skipped.',
    });
  }

  return steps.run('link', () => {
    const { site, published, moves } = assembleSite({ config, scheme, rootTitle, entries, history }, report);
    const files = planFiles(site);
    checkNames(files, sources.publicFiles, root, report);

    const copies = new Map([...sources.publicFiles].map(([name, { file }]) => [name, file]));
    const targets = new Targets({ site, entries, sources, moves, rendered: new Set(files.map(({ file }) => file)) });
    const context: LinkContext = { root, scheme, targets, report, use: (name, { file }) => copies.set(name, file) };

    const trees = new Map<Page, Root>();
    for (const page of site.index.pages) {
      const entry = published.get(page.path);
      const tree = entry?.document && withListing(site, page, resolveLinks(entry, entry.document.tree, context));
      trees.set(page, tree ?? generatedTree(site, page));
    }
    return { site, trees, copies };
  });
}
