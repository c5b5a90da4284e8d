import type { Root } from 'mdast';
import type { Report } from '../diagnostics/diagnostic.ts';
import { planFiles, type SiteFile } from '../formats/files.ts';
import { syntaxFor } from '../markdown/dialects/dialects.ts';
import { assembleSite, rootTitleOf } from '../site/assemble.ts';
import { targetsByEdition } from '../site/edition-targets.ts';
import { type Entry, type EntryOptions, readEntry } from '../site/entry.ts';
import { readLayouts } from '../site/layout.ts';
import { type LinkContext, type Links, linkedTree, resolveUrls } from '../site/links.ts';
import { generatedNodes, listingAfter } from '../site/listing.ts';
import type { Page } from '../site/model.ts';
import { withoutShadowed } from '../site/shadowed.ts';
import type { Site } from '../site/site.ts';
import type { SourceFile } from '../source/find.ts';
import type { History } from '../source/history.ts';
import { NameLookup } from '../source/name-lookup.ts';
import type { Compiler } from './compiler.ts';
import type { EntryCache } from './entry-cache.ts';
import { type Content, findContent } from './find-content.ts';
import { checkNames } from './names.ts';
import type { Project } from './project.ts';
import type { Advance, Steps } from './steps.ts';

/** A page's links, and the entry that it was written in, if any. */
export interface PageLinks extends Links {
  entry?: Entry;
}

export interface LinkedSite {
  site: Site;
  /** Every file that is rendered. */
  files: SiteFile[];
  /** Resolves a page's links. It reports the broken ones, and adds the files it uses to `copies`. */
  resolve(page: Page, report: Report): PageLinks;
  /** The same, as the page's whole content. */
  link(page: Page, report: Report): Root;
  /** The files to publish as they are: their name in the export, and where they are on disk. */
  copies: Map<string, string>;
  /** Other tools' files that were read or looked for. */
  layoutFiles: readonly string[];
  /** The folders outside the content folder that versions or translations were read from. */
  outerFolders: readonly string[];
}

export interface ReadOptions {
  /** Whether drafts are read like any other page. */
  drafts?: boolean;
  /** For a preview, which keeps entries in memory. */
  cache?: EntryCache;
  /** It is not asked on a small site. */
  skims?: EntryOptions['skims'];
  /** For a build, which keeps them on disk. */
  compiler?: Compiler;
  /** What has been found already. */
  history?: History;
  content?: Content;
}

/** A site this small is read in full about as quickly as it is skimmed. */
const readInFull = 30;

/** Reads all the content. */
export async function readSite(
  project: Project,
  steps: Steps,
  report: Report,
  options: ReadOptions = {},
): Promise<LinkedSite> {
  const { root, includeRoots, scheme } = project;
  const { drafts = false, cache, compiler } = options;

  const { history, sources, editions, outerFolders } =
    options.content ?? (await steps.run('find', () => findContent(project, report, options.history)));
  const syntax = syntaxFor(project.config);
  const layouts = readLayouts(root, editions, sources, syntax, report);
  const layout = layouts.main;
  const config = { ...project.config, title: project.config.title ?? layout.title };
  const rootTitle = rootTitleOf(root, config);

  const entries = await steps.run('parse', async (advance) => {
    const pages = withoutShadowed(
      sources.pages.filter((page) => !layout.isPartial(page)),
      report,
    );
    const skims = pages.length > readInFull ? options.skims : undefined;
    const { files, variables } = layout;
    const setup = {
      rootTitle,
      config,
      drafts,
      sources,
      layout: { files, variables },
      roots: [root, ...includeRoots, ...outerFolders] as const,
    };
    const read = await (compiler
      ? compiler.read(pages, setup, report, advance)
      : readEntries(pages, { ...setup, syntax, skims, names: new NameLookup(sources) }, cache, report, advance));
    return read.map((entry) => layouts.of(entry.source).place(entry));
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
    const { site, parts } = assembleSite({ config, scheme, rootTitle, editions, entries, history }, report);
    const files = planFiles(site);
    checkNames(files, sources.publicFiles, root, report);

    const copies = new Map([...sources.publicFiles].map(([name, { file }]) => [name, file]));
    const targetsOf = targetsByEdition(site, { parts, editions, sources, rendered: files.map(({ file }) => file) });
    const resolve = (page: Page, to: Report): PageLinks => {
      const [shown, edition] = [site.editionOf(page), editions.holding(page.path)];
      const entry = parts.get(edition)?.published.get(shown.localPath(page.path));
      if (!entry?.document) return { urls: [], after: generatedNodes(shown, page) };
      const context: LinkContext = {
        ...{ root, scheme, editions, edition, targetsOf },
        // Its original tells of the same links.
        report: page.original ? () => {} : to,
        use: (name, { file }) => copies.set(name, file),
      };
      return { entry, urls: resolveUrls(entry, context), after: listingAfter(shown, page, entry.document.isBlank) };
    };
    const link = (page: Page, to: Report): Root => {
      const links = resolve(page, to);
      return linkedTree(links.entry?.document?.tree, links);
    };
    return { site, files, resolve, link, copies, layoutFiles: layout.files, outerFolders };
  });
}

async function readEntries(
  pages: readonly SourceFile[],
  options: EntryOptions,
  cache: EntryCache | undefined,
  report: Report,
  advance: Advance,
): Promise<Entry[]> {
  const entries: Entry[] = [];
  for (const source of pages) {
    const read = async (to: Report): Promise<Entry> => {
      const entry = await readEntry(source, options, to);
      // A new file in any folder may change what a short name stands for.
      return cache && entry.lookups.length > 0
        ? { ...entry, dependencies: [...entry.dependencies, ...options.names.folders()] }
        : entry;
    };
    advance(entries.push(await (cache ? cache.get(source.file, read, report) : read(report))), pages.length);
  }
  return entries;
}
