import type { Dialect } from '../dialect.ts';
import { blockElements, htmlNameOf, voidElements } from '../html-names.ts';
import {
  type Block,
  type BlockCursor,
  type BlockRule,
  type InlineRule,
  inlineRule,
  literalText,
} from '../scan/rules.ts';
import { attributeLists } from './attribute-lists.ts';
import { audience, content } from './lowerings.ts';

/* MDX is read as markup and never as code, so a page that is not valid MDX is still Markdown. */

function isComponent(name: string): boolean {
  // Vue fills a component's slots with `template`.
  return name === 'template' || (!htmlNameOf(name) && /^[A-Z]|[.-]/.test(name));
}

/** A tag at the start of a line. What it holds is Markdown, however it is indented. */
export const tagBlock: BlockRule = {
  starts: '<',
  read({ source, at, mdx, open, inParagraph }: BlockCursor): Block | undefined {
    const tag = source.tags.tagAt(at);
    if (!tag) return undefined;
    const { name, end } = tag;
    if (tag.kind === 'close' && open.includes(name)) return { kind: 'close', name, end };
    const holdsMarkdown = mdx || 'markdown' in tag.attributes || Object.keys(tag.expressions).length > 0;
    if (/^(?:script|style|pre|textarea)$/.test(name) || !(isComponent(name) || holdsMarkdown)) return undefined;

    const lineEnd = source.lineEnd(end);
    const isAlone = source.match(/[ \t]*(?:$|<[\w/])/my, end) !== null;
    const isInline = !isComponent(name) && !blockElements.has(name) && (inParagraph || !isAlone);
    if (tag.kind === 'close' || isInline) return { kind: 'text' };
    if (tag.kind === 'empty' || voidElements.has(name))
      return isAlone ? { kind: 'leaf', marker: tag, end } : { kind: 'text' };

    const closer = `</${name}>`;
    const closing = source.find(closer, end);
    const isOneLine = closing < source.lineEnd(at) && closing < lineEnd;
    // Only CommonMark's own rules let a tag go unclosed.
    if (!Number.isFinite(closing) && htmlNameOf(name) && !mdx) return undefined;
    if (isOneLine || !Number.isFinite(closing)) return { kind: 'text' };
    return { kind: 'open', marker: tag, end, closer, mdx: mdx || !('markdown' in tag.attributes) };
  },
};

/** A tag within a line. CommonMark cannot read one that has an expression in it, or a dot in its name. */
const tagInline: InlineRule = {
  starts: '<',
  read({ source, at, mdx }) {
    const tag = source.tags.tagAt(at);
    if (!tag || /^(?:script|style)$/.test(tag.name)) return undefined;
    const isJsx =
      isComponent(tag.name) || mdx || Object.keys(tag.expressions).length > 0 || 'markdown' in tag.attributes;
    return isJsx ? { end: tag.end, put: tag } : undefined;
  },
};

const commentBlock: BlockRule = {
  starts: '{',
  read({ source, at, line, inParagraph }) {
    const end = line.startsWith('{/*') ? source.find('*/}', at) + '*/}'.length : Number.NaN;
    return Number.isFinite(end) && (!inParagraph || end > at + line.length) ? { kind: 'leaf', end } : undefined;
  },
};

const commentInline: InlineRule = {
  starts: '{',
  read({ source, at }) {
    const end = source.text.startsWith('{/*', at) ? source.find('*/}', at) + '*/}'.length : Number.NaN;
    if (!Number.isFinite(end)) return undefined;
    const id = /^\{\/\* *#(\S+) *\*\/\}$/.exec(source.text.slice(at, end))?.[1];
    return { end, put: { kind: 'empty', name: '{}', attributes: { ...(id && { id }) } } };
  },
};

/** `{' '}`, and a constant that the page exports as a string. Any other expression stays as it is written. */
const stringExpression = inlineRule(
  '{',
  /\{(?:"([^"\\\n]{0,500})"|'([^'\\\n]{0,500})'|`([^`\\$]{0,500})`|(\w+))\}/y,
  ([, double, single, template, name], { mdx, page }) => {
    const value = name ? page.notes.get(`const ${name}`) : mdx ? (double ?? single ?? template) : undefined;
    return value === undefined ? undefined : literalText(value);
  },
);

const importStatement =
  /import\s+(?:((?:type\s+)?[\w$]*[\s,]*(?:\{[^{}]{0,4000}\}|\*\s+as\s+[\w$]+)?)\s*from\s*)?(['"])([^'"\n]+)\2(?:\s*(?:with|assert)\s*\{[^}\n]*\})?;?[ \t]*(?:\/\/.*)?$/my;
const exportStart =
  /^export\s+(?:(?:const|let|var)\s+(?:[\w$]+\s*[:=]|[{[])|(?:default\s+)?(?:async\s+)?(?:function[\s*][\w$\s]*\(|class\s+[A-Z])|default\s+(?:[({[]|[\w$.]+[(;]|[A-Z][\w$]*\s*$)|\{|\*\s+(?:from|as)\s)/;
const exportedString = /^export\s+const\s+([\w$]+)\s*=\s*(?:`((?:[^`\\]|\\.)*)`|"([^"\n]*)"|'([^'\n]*)')\s*;?$/gms;
const codePart = /"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|`(?:[^`\\]|\\.)*`|[([{]|[)\]}]|\n[ \t]*(?=\n)|$/gs;

const moduleBlock: BlockRule = {
  starts: 'ie',
  read({ source, at, line, open, inParagraph, page }) {
    if (inParagraph || open.includes(undefined) || source.text[at - 1] === ' ') return undefined;
    const [statement, names = '', , from = ''] = source.match(importStatement, at) ?? [];
    if (statement) {
      page.notes.set(`import ${/^[\w$]*/.exec(names)?.[0]}`, from);
      return { kind: 'leaf', end: at + statement.length };
    }
    if (!exportStart.test(line) || page.notes.has('unclosed export')) return undefined;

    // An export runs to the first blank line outside its brackets.
    let depth = 0;
    for (let part = source.match(codePart, at); part; part = codePart.exec(source.text)) {
      if ('([{'.includes(part[0] || ' ')) depth++;
      else if (')]}'.includes(part[0] || ' ')) depth--;
      else if (part[0].trim() === '' && depth <= 0) {
        for (const [, name, template, double, single] of source.text.slice(at, part.index).matchAll(exportedString)) {
          page.notes.set(`const ${name}`, template?.replace(/\\([`$\\])/g, '$1') ?? double ?? single ?? '');
        }
        return { kind: 'leaf', end: part.index };
      } else if (part[0] === '') break;
    }
    page.notes.set('unclosed export', '');
    return undefined;
  },
};

/** What every tool that takes MDX has. */
export const mdx = {
  uses: [attributeLists],
  blocks: [tagBlock, commentBlock, moduleBlock],
  inlines: [tagInline, commentInline, stringExpression],
  components: {
    Fragment: content,
    AgentsOnly: audience('agents'),
    PeopleOnly: audience('people'),
    HumansOnly: audience('people'),
  },
} satisfies Dialect;
