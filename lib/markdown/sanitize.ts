import type { Nodes, Root, RootContent } from 'mdast';
import type { Report } from '../diagnostics/diagnostic.ts';
import { frameElements, rawTextElements, safeAttributes, safeElements } from './html-names.ts';
import { type LinkUse, mapUrls } from './link-targets.ts';
import { type Element, placeOf, rewrite, text } from './nodes.ts';

/** Removes what could run in a reader's browser, with a warning for each. The text around it stays. */
export function sanitize(tree: Root, report: Report): void {
  const warn = (node: Nodes, message: string): void =>
    report({
      severity: 'warning',
      code: 'unsafe-html',
      ...placeOf(node),
      message,
      hint: 'To show it, put it in a code block. To run it, set "trustHtml" in the config.',
    });

  rewrite(tree, (node) => (node.type === 'element' ? sanitizeElement(node, warn) : undefined));
  tree.children = mapUrls(tree.children, (url, use, node) => {
    const scheme = unsafeSchemeOf(url, use);
    if (scheme === undefined) return url;
    warn(node, `A "${scheme}:" URL was removed.`);
    return undefined;
  });
}

function sanitizeElement(node: Element, warn: (node: Nodes, message: string) => void): RootContent | RootContent[] {
  const { name, children } = node;
  if (rawTextElements.has(name)) {
    warn(node, `A <${name}> element was removed.`);
    return [];
  }
  const url = node.attributes.src ?? node.attributes.data;
  if (frameElements.has(name) && url) {
    warn(node, `The <${name}> element was replaced with a link to what it shows.`);
    return [
      { type: 'link', url, children: [text(node.attributes.title || url)], position: node.position, data: node.data },
      ...children,
    ];
  }
  if (!safeElements.has(name)) {
    warn(node, `The <${name}> tag was removed${children.length > 0 ? ', and its text kept' : ''}.`);
    return children;
  }

  const handler = Object.keys({ ...node.attributes, ...node.expressions }).find((key) => /^on[a-z]/i.test(key));
  if (handler) warn(node, `The event handler "${handler}" was removed from <${name}>.`);
  const attributes = Object.entries(node.attributes).filter(([key]) => safeAttributes.has(key));
  return { ...node, attributes: Object.fromEntries(attributes) };
}

export function unsafeSchemeOf(url: string, use: LinkUse): string | undefined {
  // Browsers skip white space and control characters in a scheme.
  const compact = url.replace(/[\s\p{Cc}]/gu, '').toLowerCase();
  if (use === 'media' && /^data:(?:image|audio|video)\//.test(compact)) return undefined;
  return /^(javascript|vbscript|data):/.exec(compact)?.[1];
}
