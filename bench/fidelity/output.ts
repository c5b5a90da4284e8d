import type { Nodes } from 'mdast';
import { parseEntities } from 'parse-entities';
import { remark } from 'remark';
import remarkGfm from 'remark-gfm';

export interface Output {
  code: string[];
  /** All that the reader gets. */
  text: string;
  /** The same without code, in blocks or in lines. */
  outsideCode: string;
}

const parser = remark().use(remarkGfm).freeze();

/** Reads the Markdown variant with remark-parse, which Trifold does not use. */
export function readMarkdown(markdown: string): Output {
  const code: string[] = [];
  const textOf = (node: Nodes, withCode: boolean): string => {
    if (node.type === 'code' && withCode) code.push(node.value);
    if (node.type === 'code' || node.type === 'inlineCode') return withCode ? ` ${node.value} ` : '_';
    if (node.type === 'html') {
      const html = readHtml(node.value);
      // A component's tag is a leak, where one of HTML's is not.
      return withCode ? html.text : (/<\/?[A-Z][a-z]\w*/.exec(node.value)?.[0].concat(' />') ?? '') + html.outsideCode;
    }
    if (!('children' in node)) return 'value' in node ? node.value : ' ';
    const inside = node.children.map((child) => textOf(child, withCode)).join('');
    if (node.type === 'blockquote') return inside.replace(/^\[!(?:NOTE|TIP|IMPORTANT|WARNING|CAUTION)\]/, '');
    return /^(?:paragraph|heading|tableCell)$/.test(node.type) ? `${inside}\n` : ` ${inside} `.replace(/^ (?=\[!)/, '');
  };
  const tree = parser.parse(markdown.replace(/^---\n.*?\n---\n/s, ''));
  return { code, text: textOf(tree, true), outsideCode: textOf(tree, false) };
}

/** Reads a page's `<article>`, or else all of the HTML. */
export function readHtml(html: string): Output {
  const article = /<article\b.*<\/article>/s.exec(html)?.[0] ?? html;
  const textOf = (part: string, gap: string): string => parseEntities(part.replace(/<(?:[^">]|"[^"]*")*>/g, gap));
  const blocks = /<pre\b.*?<\/pre>/gs;
  const code = (article.match(blocks) ?? []).map((block) => textOf(block, '').replace(/\n$/, ''));
  const prose = article.replace(blocks, '\n').replace(/<\/?(?:p|li|div|h\d|td|th|dd|dt)\b[^>]*>/g, '\n');
  return {
    code,
    text: `${textOf(prose, ' ')} ${code.join(' ')}`,
    outsideCode: textOf(prose.replace(/<(code|math)\b.*?<\/\1>/gs, '_'), ''),
  };
}

/** What each tool's syntax looks like where it was not read. */
const leftover = new RegExp(
  [
    /^\s*(?::{3}|!!! |\?\?\?\+? |===[!+]* "|<<< |-+8<-+|\/{3}(?: |$)|: {3}|```|~~~)/,
    /^\s*import .*['"];?$|^\s*export (?:const|default|function) /,
    /<\/[A-Z][\w.]*>|<[A-Z][\w.]*(?:\s+[\w-]+=|\s*\/>)|^\s*<[A-Z][a-z][\w.]*>\s*$/,
    /\{\{[<%]|\{%|\{\{ *[\w.]+ *(?:\|[^}]*)?\}\}|\{\/\*|<!--/,
    /\{:? *#[\w-]+ *\}|\{:? *\.[a-z][\w-]*[ }]|\{ [\w-]+=/,
    /:(?:material|fontawesome|octicons|simple)-[\w-]+:|\[![A-Z]+\]|!?\[\[\p{L}[^\]]*\]\]|\+\+[a-z]+(?:\+[a-z]+)*\+\+/u,
    /\]\([^\s)]+\)|^\s*\[[^\]]+\]: \S+$/,
  ]
    .map(({ source }) => source)
    .join('|'),
  'mu',
);

/** The first line that still has dialect syntax in it. */
export function leftoverIn({ outsideCode }: Output): string | undefined {
  const at = leftover.exec(outsideCode)?.index;
  return at === undefined
    ? undefined
    : outsideCode
        .slice(at, at + 80)
        .trim()
        .split('\n')[0];
}
