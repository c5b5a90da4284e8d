import type { FootnoteDefinition, RootContent } from 'mdast';
import type { Handle } from 'mdast-util-to-markdown';
import { remark } from 'remark';
import remarkGfm from 'remark-gfm';
import { rewrite, walk } from '../../markdown/nodes.ts';
import { elementToMarkdown } from './element-markdown.ts';
import { headingOf } from './headings.ts';
import type { BodySection } from './model.ts';

/** To escape a text, remark tries some fifty patterns on it. This leaves out those for characters that it lacks. */
const root: Handle = (node, _parent, state, info) => {
  const { safe, unsafe } = state;
  state.safe = (value, config) => {
    state.unsafe = unsafe.filter(({ character }) => value?.includes(character));
    const escaped = safe.call(state, value, config);
    state.unsafe = unsafe;
    return escaped;
  };
  return state.containerFlow(node, info);
};

const processor = remark()
  .data('settings', { bullet: '-', rule: '-', fences: true, handlers: { root, element: elementToMarkdown } })
  // Padding a table to line up costs an agent tokens and tells it nothing.
  .use(remarkGfm, { tablePipeAlign: false })
  .freeze();

export function stringify(children: RootContent[]): string {
  return processor.stringify({ type: 'root', children }).trimEnd();
}

/** The content as GFM, whole and cut at its headings. Each section carries the footnotes it cites. Takes `nodes` apart. */
export function renderMarkdown(nodes: RootContent[]): { markdown: string; sections: BodySection[] } {
  const root = { type: 'root' as const, children: nodes };
  const footnotes = new Map<string, string>();
  const definitions: FootnoteDefinition[] = [];
  rewrite(root, (node) => (node.type === 'footnoteDefinition' && definitions.push(node) ? [] : undefined));
  const notes = definitions.map((definition) => {
    const note = stringify([definition]);
    if (!footnotes.has(definition.identifier)) footnotes.set(definition.identifier, note);
    return note;
  });

  const groups: RootContent[][] = [];
  for (const node of root.children) {
    if (node.type === 'heading' || groups.length === 0) groups.push([]);
    groups.at(-1)?.push(node);
  }
  const parts = groups.map(stringify);

  const sections = groups.map((group, index): BodySection => {
    const cited = new Set<string | undefined>();
    walk({ type: 'root', children: group }, (node) => {
      if (node.type === 'footnoteReference') cited.add(footnotes.get(node.identifier));
    });
    const [first] = group;
    return {
      heading: first?.type === 'heading' ? headingOf(first) : undefined,
      markdown: joinBlocks([parts[index], ...cited]),
    };
  });
  return { markdown: joinBlocks([...parts, ...notes]), sections };
}

function joinBlocks(blocks: readonly (string | undefined)[]): string {
  const text = blocks.filter(Boolean).join('\n\n');
  return text && `${text}\n`;
}
