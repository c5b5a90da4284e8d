import type { Root } from 'mdast';
import type { Report } from '../diagnostics/diagnostic.ts';
import { planFiles } from '../formats/files.ts';
import { syntaxFor } from '../markdown/dialects/dialects.ts';
import { assembleSite, rootTitleOf } from '../site/assemble.ts';
import { type Entry, type EntryOptions, readEntry } from '../site/entry.ts';
import { SiteLayout } from '../site/layout.ts';
import { type LinkContext, resolveLinks } from '../site/links.ts';
import { generatedTree, withListing } from '../site/listing.ts';
import type { Page } from '../site/model.ts';
import type { Site } from '../site/site.ts';
import { Targets } from '../site/targets.ts';
import { FileNames } from '../source/file-names.ts';
import { findSources } from '../source/find.ts';
import { type History, readHistory } from '../source/history.ts';
import type { EntryCache } from './entry-cache.ts';
import { checkNames } from './names.ts';
import { ownFolders, type Project } from './project.ts';
import type { Steps } from './steps.ts';

export interface LinkedSite {
  site: Site;
  /** A page's content, with its links resolved. It reports the broken ones, and adds the files it uses to `copies`. */
  link(page: Page, report: Report): Root;
  /** The files to publish as they are: their name in the export, and where they are on disk. */
  copies: Map<string, string>;
}

export interface ReadOptions {
  /** Whether drafts are read like any other page. */
  drafts?: boolean;
  cache?: EntryCache;
  /** The git history, if it has been read already. */
  history?: History;
}

/** Reads all the content, and writes nothing. */
export async function readSite(
  project: Project,
  steps: Steps,
  report: Report,
  options: ReadOptions = {},
): Promise<LinkedSite> {
  const { root, includeRoots, scheme } = project;
  const { drafts = false, cache } = options;

  const [history, sources] = await steps.run('find', () =>
    Promise.all([
      options.history ?? readHistory(root, report),
      findSources(root, { skip: ownFolders(project), exclude: project.config.exclude, includeRoots }, report),
    ]),
  );
  const syntax = syntaxFor(project.config);
  const layout = new SiteLayout(root, sources, syntax, report);
  const config = { ...project.config, title: project.config.title ?? layout.title };
  const rootTitle = rootTitleOf(root, config);
  const names = new FileNames(sources);

  const entries: Entry[] = [];
  await steps.run('parse', async (advance) => {
    const pages = sources.pages.filter(({ name }) => !layout.isPartial(name));
    const reading: EntryOptions = { rootTitle, config, drafts, syntax, layout, names, roots: [root, ...includeRoots] };
    for (const source of pages) {
      advance(entries.length, pages.length);
      const read = (to: Report): Promise<Entry> => readEntry(source, reading, to);
      entries.push(layout.place(await (cache ? cache.get(source.file, read, report) : read(report))));
    }
  });
  layout.reportUnused(entries, report);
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

  return steps.run('plan', () => {
    const { site, published, moves } = assembleSite({ config, scheme, rootTitle, entries, history }, report);
    const files = planFiles(site);
    checkNames(files, sources.publicFiles, root, report);

    const copies = new Map([...sources.publicFiles].map(([name, { file }]) => [name, file]));
    const targets = new Targets({ site, entries, sources, moves, rendered: new Set(files.map(({ file }) => file)) });
    const link = (page: Page, to: Report): Root => {
      const entry = published.get(page.path);
      if (!entry?.document) return generatedTree(site, page);
      const context: LinkContext = {
        root,
        scheme,
        targets,
        report: to,
        use: (name, { file }) => copies.set(name, file),
      };
      return withListing(site, page, resolveLinks(entry, entry.document.tree, context));
    };
    return { site, link, copies };
  });
}
