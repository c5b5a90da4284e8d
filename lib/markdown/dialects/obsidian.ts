import { slug } from 'github-slugger';
import { encodePath } from '../../http/urls.ts';
import { isPageName } from '../../source/file-name.ts';
import type { Dialect, Lowering } from '../dialect.ts';
import { originOf, placeOf, text } from '../nodes.ts';
import { type BlockRule, type InlineRule, inlineRule } from '../scan/rules.ts';
import { attributeLists } from '../syntax/attribute-lists.ts';
import { includeMarkdown } from '../syntax/inclusions.ts';
import { highlight } from '../syntax/marks.ts';
import { maths } from '../syntax/maths.ts';
import { quotedCallouts } from '../syntax/quoted-callouts.ts';

const commentEnd = /%%(?![\w%`])/g;

const commentBlock: BlockRule = {
  starts: '%',
  read({ source, at, line }) {
    const end = /^%%(?!%)/.test(line) ? source.find(commentEnd, at + 2) + 2 : Number.NaN;
    const isBlock =
      Number.isFinite(end) && end > at + line.length && source.text.slice(end, source.lineEnd(end)).trim() === '';
    return isBlock ? { kind: 'leaf', end } : undefined;
  },
};

const commentInline: InlineRule = {
  starts: '%',
  read({ source, at }) {
    const end = source.match(/(?<![\w%])%%(?!%)/y, at) ? source.find(commentEnd, at + 2) + 2 : Number.NaN;
    return Number.isFinite(end) ? { end, put: { kind: 'empty', name: '{}' } } : undefined;
  },
};

/** Not `[[1, 2]]`, `[[...slug]]` or `[[text]](url)`, unless a file has that name. */
const wikiLink = inlineRule(
  '[!',
  /(!?)(?<![\w\]])\[\[(?!\s)([^[\]|#\n\\`]{0,300})(?:#([^[\]|\n\\]{1,300}))?(?:\\?\|([^[\]\n]{0,300}))?\]\](?![([])/y,
  ([, bang, written = '', part = '', label = ''], { page }) => {
    const name = written.trim();
    const file = name ? page.fileNamed(name) : part ? page.name : undefined;
    if (file === undefined && !/^\p{L}/u.test(name)) return undefined;
    return { kind: 'empty', name: bang ? '![[]]' : '[[]]', attributes: { name, part, label, ...(file && { file }) } };
  },
);

const blockId = inlineRule('^', /(?<=^| )\^([a-z\d][a-z\d-]{2,60})$/imy, ([, id = '']) => ({
  kind: 'empty',
  name: '{}',
  attributes: { id },
}));

const link: Lowering = (element, page) => {
  const { name = '', part = '', label, file } = element.attributes;
  const heading = part.split('#').at(-1) ?? '';
  const words = [text(label || [name, heading.replace(/^\^/, '')].filter(Boolean).join(' > '))];
  if (file === undefined) {
    const message = `"[[${name}]]" matches no file, so only its text is published.`;
    page.report({
      severity: 'warning',
      code: 'broken-link',
      ...placeOf(element),
      message,
      hint: 'Add the page, or write \\[[ for plain brackets.',
    });
    return words;
  }
  const fragment =
    heading && `#${heading.startsWith('^') ? heading.slice(1) : isPageName(file) ? slug(heading) : heading}`;
  return { type: 'link', url: (name ? `/${encodePath(file)}` : '') + fragment, children: words, ...originOf(element) };
};

const embed: Lowering = (element, page) => {
  const { part, label = '', file = '' } = element.attributes;
  if (isPageName(file)) return includeMarkdown(element, page, `/${file}`, { name: part });
  if (!/\.(?:png|jpe?g|gif|svg|webp|avif|bmp)$/i.test(file)) return link(element, page);
  return {
    type: 'image',
    url: `/${encodePath(file)}`,
    alt: label.replace(/(?:^|\|)\d+(?:x\d+)?$/, ''),
    ...originOf(element),
  };
};

export const obsidian: Dialect = {
  uses: [maths, { components: attributeLists.components }],
  blocks: [commentBlock],
  inlines: [commentInline, wikiLink, highlight, blockId],
  components: { '[[]]': link, '![[]]': embed },
  finishes: [quotedCallouts],
  frontMatter: ({ publish }) => ({ draft: publish === false || undefined }),
};
