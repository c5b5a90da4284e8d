import { toHtml } from 'hast-util-to-html';
import type { Root } from 'mdast';
import { remark } from 'remark';
import remarkRehype from 'remark-rehype';
import { sharedHandlers } from './hast.ts';

const processor = remark().use(remarkRehype, { handlers: sharedHandlers }).freeze();

/** The HTML that the theme lays out, with the title apart so that the theme can put things after it. */
export function renderThemedHtml(tree: Root): { titleHtml: string; html: string } {
  const [title, ...content] = processor.runSync(tree).children;
  return { titleHtml: title ? toHtml(title) : '', html: toHtml(content).trim() };
}
