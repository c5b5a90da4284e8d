import type { PhrasingContent, RootContent } from 'mdast';
import type { Json } from '../../source/data.ts';
import { isTable } from '../../source/metadata.ts';
import type { Card } from '../blocks.ts';
import type { Dialect, Lowering, Transform } from '../dialect.ts';
import { element, rewrite, text, walk } from '../nodes.ts';
import { type BlockRule, inlineRule, lineRule } from '../scan/rules.ts';
import { attributeLists } from '../syntax/attribute-lists.ts';
import { definitionLists } from '../syntax/definition-lists.ts';
import { icon } from '../syntax/icons.ts';
import { include, inclusionOf, type Part } from '../syntax/inclusions.ts';
import { tagBlock } from '../syntax/jsx.ts';
import { callout, content, details, isCalloutWord, tab } from '../syntax/lowerings.ts';
import { doubledMark, emoji, excerptMarker, highlight } from '../syntax/marks.ts';
import { maths } from '../syntax/maths.ts';
import { inSequence, type Listed } from '../syntax/page-order.ts';
import { listOf, tableOf, textOf } from '../syntax/values.ts';

const indentedNext = /\n(?:[ \t>]*\n){0,5}>*(?: {4}|\t)/y;

/** `!!! note "Title"`, folded with `???`, and open with `???+`. */
const admonition: BlockRule = {
  starts: '!?',
  read({ source, line, at }) {
    const [, marker, type = '', rest = ''] = /^(!!!|\?\?\?\+?) ?([\w-]+|(?="))(.*)$/.exec(line.trimEnd()) ?? [];
    const end = at + line.length;
    if (!marker || !(isCalloutWord(type) || source.match(indentedNext, end))) return undefined;
    const title =
      /^[^"']*["'](.*)["']$/.exec(rest)?.[1] ?? rest.replace(/^ *(?:inline(?: end)?|annotate)\b/, '').trim();
    const fold = marker === '!!!' ? '' : marker === '???' ? 'closed' : 'open';
    return { kind: 'open', marker: { name: '!!!', attributes: { type, title, fold } }, end, indent: 4 };
  },
};

const contentTab: BlockRule = {
  starts: '=',
  read({ line, at }) {
    const [, flags = '', title] = /^===([!+]{0,2}) +"(.*)"\s*$/.exec(line) ?? [];
    return title === undefined
      ? undefined
      : { kind: 'open', marker: { name: '===', attributes: { title, flags } }, end: at + line.length, indent: 4 };
  },
};

const closingSlashes = /^[ \t>]*\/{3,}[ \t]*$/gm;

/** `/// note | Title`, with options on indented lines below it, up to `///`. */
const slashBlock: BlockRule = {
  starts: '/',
  read({ source, line, at, open }) {
    const innermost = open.findLast((name) => name?.startsWith('///'));
    if (/^\/{3,}\s*$/.test(line))
      return innermost ? { kind: 'close', name: innermost, end: at + line.length } : undefined;
    const [whole, word = '', title = '', options = ''] =
      source.match(/\/{3,} *([\w-]+) *(?:\| *(.*))?$((?:\n[ \t]{4,}[\w-]+:.*){0,10})/my, at) ?? [];
    if (!whole || !Number.isFinite(source.find(closingSlashes, at))) return undefined;
    const type = /type: *(\S+)/.exec(options)?.[1] ?? (word === 'admonition' ? '' : word);
    const name = /^(?:tab|details)$/.test(word)
      ? word
      : /caption$|^(?:html|define)$/.test(word)
        ? 'content'
        : 'callout';
    const attributes = { type, title, ...(/open: *true/i.test(options) && { open: '' }) };
    return { kind: 'open', marker: { name: `///${name}`, attributes }, end: at + whole.length };
  },
};

/** Python-Markdown reads what follows a comment on its line, where CommonMark would take that as HTML. */
const leadingComment: BlockRule = {
  starts: '<',
  read({ line, at }) {
    const length = line.startsWith('<!--') ? line.indexOf('-->') + '-->'.length : 0;
    return length > 4 && /^\s*(?!<!--)\S/.test(line.slice(length)) ? { kind: 'leaf', end: at + length } : undefined;
  },
};

const scissors = /^-+8<-+ +["']([^"'\n]+)["']$/;

const snippets: BlockRule = {
  starts: '-',
  read({ source, line, at }) {
    const [whole, list] = source.match(/-+8<-+[ \t]*((?:\n.*){1,100}?)\n[ \t]*-+8<-+[ \t]*$/my, at) ?? [];
    const files = scissors.exec(line.trimEnd())?.[1] ?? (list?.startsWith('\n') ? list : undefined);
    return files
      ? {
          kind: 'leaf',
          marker: { name: '--8<--', attributes: { files } },
          end: at + (list && whole ? whole : line).length,
        }
      : undefined;
  },
};

/** `file.md`, `file.md:section` or `file.md:4:6`. */
function readSnippet(written: string): [name: string, part: Part] {
  const [name = '', first = '', last] = written.split(':');
  return [
    name,
    /^\d*$/.test(first) ? { from: Number(first) || undefined, to: Number(last) || undefined } : { name: first },
  ];
}

const snippet: Lowering = (node, page) =>
  (node.attributes.files ?? '')
    .split('\n')
    .flatMap((line) => (/^\s*(?:;|$)/.test(line) ? [] : include(node, page, ...readSnippet(line.trim()))));

/** A code block that is nothing but a snippet of a file that exists is a way to show that file. */
const snippetAsCode: Transform = (tree, page) =>
  walk(tree, (node) => {
    const written = node.type === 'code' && scissors.exec(node.value)?.[1];
    if (!written || node.type !== 'code') return;
    const [name, part] = readSnippet(written);
    if (page.includes.find(name, page.file))
      node.value = page.includes.text(inclusionOf(node, page, name, part))?.replace(/\n$/, '') ?? node.value;
  });

const keys = inlineRule(
  '+',
  /(?<![\w+])\+\+([a-z\d"][\w"-]{0,30}(?:\+[\w"-]{1,30}){0,5})\+\+(?![\w+])/iy,
  ([, names = '']) =>
    names
      .split('+')
      .map(
        (key) =>
          `<kbd>${key
            .replaceAll('"', '')
            .replaceAll(/[-_]/g, ' ')
            .replace(/\b./g, (first) => first.toUpperCase())}</kbd>`,
      )
      .join('+'),
);

const abbreviation = lineRule('*', /^\*\[([^\]]{1,100})\] ?: *(.*)$/, ([, term = '', title = '']) => ({
  name: 'abbr',
  attributes: { 'data-term': term, title },
}));

/** The first use of each abbreviation gets its meaning. Those of an included file hold in the whole page. */
const explainAbbreviations: Transform = (tree, page) => {
  if (page.included) return;
  const meanings = new Map<string, string>();
  rewrite(tree, (node) => {
    const term = node.type === 'element' ? node.attributes['data-term'] : undefined;
    if (node.type !== 'element' || node.name !== 'abbr' || term === undefined) return undefined;
    if (meanings.size < 500) meanings.set(term, node.attributes.title ?? '');
    return [];
  });
  if (meanings.size === 0) return;
  const terms = new RegExp(`\\b(${[...meanings.keys()].map((term) => term.replace(/\W/g, '\\$&')).join('|')})\\b`);
  rewrite(tree, (node, parent) => {
    if (node.type !== 'text' || parent.type !== 'paragraph') return undefined;
    return node.value.split(terms).map((part, index): PhrasingContent => {
      const title = index % 2 === 1 ? meanings.get(part) : undefined;
      return title && meanings.delete(part) ? element('abbr', { title }, [text(part)]) : text(part);
    });
  });
};

/** `<div class="grid cards">` around a list. */
const gridCards: Lowering = ({ attributes, children }) => {
  if (!/\bgrid cards\b/.test(attributes.class ?? '')) return undefined;
  return children.flatMap((node): RootContent[] =>
    node.type === 'list'
      ? node.children.map(
          (item): Card => ({
            type: 'card',
            title: '',
            children: item.children.filter(({ type }) => type !== 'thematicBreak'),
          }),
        )
      : [node],
  );
};

function listed(item: Json): Listed[] {
  if (!isTable(item)) return typeof item === 'string' ? [{ name: item }] : [];
  return Object.entries(item).map(([title, value]) =>
    typeof value === 'string' ? { title, name: value } : { title, children: listOf(value).flatMap(listed) },
  );
}

export const mkdocs: Dialect = {
  uses: [excerptMarker, attributeLists, definitionLists, maths, { blocks: [tagBlock, leadingComment] }],
  blocks: [admonition, contentTab, slashBlock, snippets, abbreviation],
  inlines: [icon, emoji, keys, highlight, doubledMark('^', 'ins')],
  listsIndentByFour: true,
  transforms: [snippetAsCode],
  finishes: [explainAbbreviations],
  components: {
    '!!!': callout(),
    '===': (node, page) => ({
      type: 'tab',
      title: page.plain(node.attributes.title ?? ''),
      data: { startsSet: node.attributes.flags?.includes('!') },
      children: node.children,
    }),
    '///callout': callout(),
    '///details': details,
    '///tab': tab,
    '///content': content,
    '--8<--': snippet,
    div: gridCards,
  },
  frontMatter: ({ date }) => ({ date: tableOf(date).created, updated: tableOf(date).updated }),
  layout({ read }) {
    const { nav, site_name } = ['../mkdocs.yml', '../mkdocs.yaml', 'mkdocs.yml'].map(read).find(Boolean) ?? {};
    return { title: textOf(site_name), entries: inSequence(listOf(nav).flatMap(listed)) };
  },
};
