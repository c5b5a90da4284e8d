import type { Heading, Root, RootContent } from 'mdast';
import { collapse, isPhrasing, toPhrasing, trim } from './content-model.ts';
import { htmlNameOf } from './html-names.ts';
import { type Element, rewrite, text } from './nodes.ts';

const depths = [1, 2, 3, 4, 5, 6] as const;

/** Leaves only HTML elements in the tree. A component gives way to its title, link and content. */
export function lowerComponents(tree: Root, trustHtml: boolean): void {
  rewrite(tree, (node) => {
    if (node.type !== 'element') return undefined;
    const isCustomElement = trustHtml && /^[a-z][a-z\d]*-/.test(node.name);
    if (!htmlNameOf(node.name) && !isCustomElement) return contentOf(node);
    // JSX spells attributes in camel case.
    const attributes = Object.entries(node.attributes).map(([name, value]) => [
      name === 'className' ? 'class' : name.toLowerCase(),
      value,
    ]);
    node.attributes = Object.fromEntries(attributes);
    return toHeading(node);
  });
}

function contentOf({ attributes, children, position, data }: Element): RootContent[] {
  const name = attributes.title || attributes.label;
  const url = attributes.href || attributes.link;
  if (url && !name && children.length > 0 && children.every(isPhrasing))
    return [{ type: 'link', url, children, position, data }];
  if (url) return [{ type: 'link', url, children: [text(name || url)], position, data }, text(' '), ...children];
  return name ? [{ type: 'strong', children: [text(name)] }, text(' '), ...children] : children;
}

/** An HTML heading belongs in the outline like any other. */
function toHeading({ name, attributes, children, position, data }: Element): Heading | undefined {
  const depth = depths.find((level) => name === `h${level}`);
  if (!depth) return undefined;
  const words = toPhrasing(children).map((node) =>
    node.type === 'text' ? text(collapse(node.value).replaceAll('\n', ' ')) : node,
  );
  return { type: 'heading', depth, children: trim(words), position, data: { ...data, id: attributes.id || undefined } };
}
