import type { Root } from 'mdast';
import type { Report } from '../diagnostics/diagnostic.ts';
import { lowerComponents } from './components.ts';
import { wrapLooseText } from './content-model.ts';
import { assignIds, raiseTitle, summarize } from './outline.ts';
import { parseMarkdown } from './parse.ts';
import { checkFootnotes } from './references.ts';
import { sanitize } from './sanitize.ts';

/** A page's content, as the one tree from which every format is made. */
export interface Document {
  /** Its first node is the title. Its links are still as the author wrote them. */
  tree: Root;
  title: string;
  /** The first paragraph, as plain text. */
  summary: string;
  anchors: ReadonlySet<string>;
}

export interface DocumentOptions {
  /** The front matter's title. */
  title?: string;
  /** The title of a page that has no other. */
  fallbackTitle: string;
  trustHtml: boolean;
}

export function readDocument(source: string, options: DocumentOptions, report: Report): Document {
  const tree = parseMarkdown(source);
  lowerComponents(tree, options.trustHtml);
  if (!options.trustHtml) sanitize(tree, report);
  wrapLooseText(tree);
  checkFootnotes(tree, report);
  const anchors = assignIds(tree);
  const title = raiseTitle(tree, options.title, options.fallbackTitle);
  return { tree, title, summary: summarize(tree), anchors };
}
