import { type Report, reportIn, TrifoldError } from '../diagnostics/diagnostic.ts';
import { type Document, readDocument } from '../markdown/document.ts';
import { readText } from '../source/decode.ts';
import type { SourceFile } from '../source/find.ts';
import { type FrontMatter, readFrontMatter } from '../source/front-matter.ts';
import { type Metadata, readMetadata } from '../source/metadata.ts';
import { type Placement, pathFromSlug, placeSource } from './paths.ts';

/** One source file, read without regard to the rest of the site. */
export interface Entry {
  source: SourceFile;
  placement: Placement;
  path: string;
  metadata: Metadata;
  /** Missing for a draft, and for a file that could not be read. */
  document?: Document;
  /** The other files that it was read from, or would be if they existed. */
  dependencies: string[];
}

export interface EntryOptions {
  /** The title of a home page that has none. */
  rootTitle: string;
  trustHtml: boolean;
  /** Whether drafts are read like any other page. */
  drafts: boolean;
}

const unreadable: FrontMatter = { fields: new Map(), body: '', placeOf: () => ({}) };

/** A file with errors still gives an entry, so that links to it are not reported as well. */
export async function readEntry(
  source: SourceFile,
  { rootTitle, trustHtml, drafts }: EntryOptions,
  siteReport: Report,
): Promise<Entry> {
  const report = reportIn(source.file, siteReport);
  const text = readText(source.file, report);
  const frontMatter = text === undefined ? undefined : readFrontMatter(text, report);
  const metadata = readMetadata(frontMatter ?? unreadable, report);
  if (drafts) metadata.draft = false;
  const placement = placeSource(source.name, rootTitle);
  const path = metadata.slug === undefined ? placement.path : pathFromSlug(metadata.slug, placement);
  const entry = { source, placement, path, metadata, dependencies: [] };
  if (!frontMatter || metadata.draft) return entry;

  try {
    const options = { title: metadata.title, fallbackTitle: placement.name.title, trustHtml };
    return { ...entry, document: readDocument(frontMatter.body, options, report) };
  } catch (error) {
    if (!(error instanceof TrifoldError)) throw error;
    error.diagnostics.forEach(report);
    return entry;
  }
}
