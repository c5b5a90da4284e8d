import type { Heading, PhrasingContent, Root, RootContent } from 'mdast';
import { collapse, isPhrasing, toBlocks, toPhrasing, trim } from './content-model.ts';
import type { PageContext } from './dialect.ts';
import type { Syntax } from './dialects/dialects.ts';
import { liftBlocks } from './grouping.ts';
import { blockElements, htmlNameOf } from './html-names.ts';
import { type Element, originOf, placeOf, rewrite, text, walk } from './nodes.ts';
import { plainText } from './plain-text.ts';
import { includePartial } from './syntax/inclusions.ts';
import { codeBlock, image, urlOf, wordsOf } from './syntax/lowerings.ts';

/** Leaves only HTML elements in the tree. */
export function lowerElements(tree: Root, syntax: Syntax, page: PageContext, trustHtml: boolean): void {
  rewrite(tree, (node) => {
    if (node.type === 'paragraph')
      return node.children.length > 0 && node.children.every(isPhrasing) ? undefined : liftBlocks(node);
    if (node.type !== 'element') return undefined;

    for (const [name, expression] of Object.entries(node.expressions ?? {})) {
      const constant = page.notes.get(`const ${expression}`);
      if (constant !== undefined) node.attributes[name] = constant;
    }
    let lowered = syntax.mapped(node.name)?.(node, page) ?? includePartial(node, page);
    for (const lowering of syntax.components.get(node.name) ?? []) lowered ??= lowering(node, page);
    const isHtml = htmlNameOf(node.name) || (trustHtml && /^[a-z][a-z\d]*-/.test(node.name));
    if (!lowered && isHtml) return lowerHtml(node, page);
    lowered ??= unknown(node, page);
    return node.data?.isBlock ? toBlocks([lowered].flat()) : lowered;
  });
}

/** A component that no dialect knows gives way to its title, link and content. */
function unknown(element: Element, page: PageContext): RootContent[] {
  const { name, attributes, children } = element;
  const bare = name.replace(/^:+|[{}]/g, '');
  page.report({
    severity: 'warning',
    code: 'unknown-component',
    ...placeOf(element),
    message: `"${bare}" is no ${name === bare ? 'component' : name.startsWith(':') ? 'container' : 'shortcode or tag'} that Trifold knows, so only its text, title and link are kept.`,
    hint: `Say what it is in the config, as in "components": { "${bare}": "callout" }, or "content" to keep just its text.`,
  });

  const code = codeBlock(element, page);
  if (code) return [code, ...children].flat();
  const picture = /\.(?:png|jpe?g|gif|svg|webp|avif)$/i.test(attributes.src ?? '')
    ? [image(element, page) ?? []].flat()
    : [];
  const url = urlOf(element) ?? videoOf(element) ?? (picture.length === 0 ? attributes.src : undefined);
  const title = wordsOf(element, page, 'title', 'label', 'name', 'header');
  const others = ['text', 'caption', 'description', 'value', '0', '1', '2'].flatMap(
    (key) => wordsOf(element, page, key) ?? [],
  );

  const link = (words: PhrasingContent[]): PhrasingContent[] =>
    url ? [{ type: 'link', url, children: words, ...originOf(element) }] : words;
  if (url && !title && plainText(element).trim() && children.every(isPhrasing)) return [...picture, ...link(children)];
  const label: PhrasingContent[] = url
    ? link([text(title ?? others.shift() ?? url)])
    : title
      ? [{ type: 'strong', children: [text(title)] }]
      : [];
  const parts = [picture, label, others.length > 0 ? [text(others.join(' '))] : [], children].filter(
    ({ length }) => length > 0,
  );
  return parts.flatMap((part, index) => (index > 0 ? [text(' '), ...part] : part));
}

/** Each site has its own component for this, and they agree on little but the name. */
function videoOf({ name, attributes }: Element): string | undefined {
  const id = /youtube/i.test(name) && (attributes.id ?? attributes.videoId ?? attributes.videoid);
  return id ? `https://www.youtube.com/watch?v=${encodeURIComponent(id)}` : undefined;
}

/** HTML that holds a line of words, though MDX lets that line stand as a paragraph. */
const holdsWords = /^(?:p|summary|td|th|li|dt|caption|figcaption)$/;

function lowerHtml(node: Element, page: PageContext): RootContent | RootContent[] | undefined {
  if (node.name === 'img' && !node.attributes.src) return image(node, page);
  // JSX spells attributes in camel case.
  const attributes = Object.entries(node.attributes).map(([name, value]) => [
    name === 'className' ? 'class' : name.toLowerCase(),
    value,
  ]);
  node.attributes = Object.fromEntries(attributes.filter(([name]) => name !== 'markdown'));

  const [only, ...others] = node.children;
  if (
    only?.type === 'paragraph' &&
    others.length === 0 &&
    (holdsWords.test(node.name) || !blockElements.has(node.name))
  )
    node.children = only.children;
  // A paragraph cannot hold blocks.
  if (node.name === 'p' && !node.children.every(isPhrasing)) node.name = 'div';
  return toHeading(node) ?? toDetails(node);
}

const depths = [1, 2, 3, 4, 5, 6] as const;

/** An HTML heading belongs in the outline like any other. */
function toHeading({ name, attributes, children, position, data }: Element): Heading | undefined {
  const depth = depths.find((level) => name === `h${level}`);
  if (!depth) return undefined;
  const words = toPhrasing(children).map((node) =>
    node.type === 'text' ? text(collapse(node.value).replaceAll('\n', ' ')) : node,
  );
  return { type: 'heading', depth, children: trim(words), position, data: { ...data, id: attributes.id || undefined } };
}

/** It stays HTML if its summary has more to it than words. */
function toDetails({ name, attributes, children }: Element): RootContent | undefined {
  const summary =
    name === 'details' && !attributes.id && children.find((node) => node.type === 'element' && node.name === 'summary');
  if (!summary) return undefined;
  let isPlain = true;
  walk(summary, (node) => {
    if (
      /^(?:link|image|heading|footnoteReference|audience)$/.test(node.type) ||
      (node.type === 'element' && /^(?:a|img)$/.test(node.name))
    )
      isPlain = false;
  });
  const title = collapse(plainText(summary)).replaceAll('\n', ' ').trim();
  return isPlain && title
    ? { type: 'details', title, open: 'open' in attributes, children: children.filter((node) => node !== summary) }
    : undefined;
}
