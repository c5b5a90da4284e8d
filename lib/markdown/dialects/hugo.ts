import { encodePath } from '../../http/urls.ts';
import type { Dialect, Lowering } from '../dialect.ts';
import { type Element, originOf, text } from '../nodes.ts';
import { inlineRule, literalText } from '../scan/rules.ts';
import { attributeLists } from '../syntax/attribute-lists.ts';
import { readAttributes } from '../syntax/attributes.ts';
import { definitionLists } from '../syntax/definition-lists.ts';
import { include } from '../syntax/inclusions.ts';
import {
  callout,
  card,
  content,
  details,
  figure,
  group,
  highlighted,
  image,
  nothing,
  paragraphOf,
  steps,
  tab,
  tabs,
  wordsOf,
} from '../syntax/lowerings.ts';
import { excerptMarker } from '../syntax/marks.ts';
import { maths } from '../syntax/maths.ts';
import { templateTags } from '../syntax/template-tags.ts';
import { listOf, tableOf, textOf, valueAt } from '../syntax/values.ts';

const shortcode =
  /\{\{[<%]-?\s*(\/?)\s*(\w[\w./-]{0,80}?)(\s(?:"(?:[^"\\\n]|\\.){0,1000}"|`[^`]{0,2000}`|[^"`{}]){0,500}?)?(\/?)\s*-?[>%]\}\}/y;

const shortcodes = templateTags({
  tagAt({ source, at }) {
    const [whole, slash, name = '', rest = '', empty] = source.match(shortcode, at) ?? [];
    return whole
      ? {
          kind: slash ? 'close' : empty ? 'empty' : 'open',
          name,
          attributes: readAttributes(rest),
          end: at + whole.length,
        }
      : undefined;
  },
  closerOf: (name) => String.raw`\{\{[<%]-?\s*/\s*${name}\s*-?[>%]\}\}`,
  // Sites name their own shortcodes for code alike, and reading code as Markdown would damage it.
  codeIn: ({ name }, inside) =>
    name === 'highlight' ||
    (/(?:^|[-_])(?:code(?:block)?|mermaid)(?:[-_]|$)/.test(name) && !/^\s*(?:```|~~~|\{\{[<%])/m.test(inside))
      ? inside
      : undefined,
  urlOf({ name, attributes }, { page }) {
    if (name !== 'ref' && name !== 'relref') return undefined;
    const [path = '', fragment] = (attributes.path ?? attributes[0] ?? '').split('#');
    const file = path && page.fileNamed(path);
    return encodePath(file ? `/${file}` : path) + (fragment ? `#${encodePath(fragment)}` : '');
  },
});

/** The way to show a shortcode without calling it. */
const escaped = inlineRule('{', /(\{\{[<%])\/\*([^\n]{0,500}?)\*\/([>%]\}\})/y, ([, open = '', inside, close]) =>
  literalText(open + inside + close),
);

const picture: Lowering = (element, page) => {
  const { link, attr } = element.attributes;
  const [shown] = [image({ ...element, attributes: { ...element.attributes, title: '' } }, page) ?? []].flat();
  if (shown?.type !== 'image') return undefined;
  const caption = [wordsOf(element, page, 'title'), wordsOf(element, page, 'caption'), attr].filter(Boolean).join(' ');
  return figure(
    [paragraphOf(link ? { type: 'link', url: link, children: [shown], ...originOf(element) } : shown)],
    caption ? [text(caption)] : [],
  );
};

/** Pages load nothing from other sites, so what would be embedded is linked to. */
function embedded(site: string, urlOf: (attributes: Element['attributes']) => string): Lowering {
  return ({ attributes }) => ({
    type: 'link',
    url: urlOf({ ...attributes, id: attributes.id ?? attributes[0] ?? '' }),
    children: [text(attributes.title || `View on ${site}`)],
  });
}

const post = embedded('X', ({ user = 'i', id }) => `https://x.com/${user}/status/${id}`);

const parameter: Lowering = ({ attributes }, page) => {
  const name = attributes[0] ?? '';
  const value = textOf(
    valueAt(page.fields, name) ?? valueAt(page.fields, `params.${name}`) ?? valueAt(page.variables(), `params.${name}`),
  );
  return value === undefined ? undefined : text(value);
};

const included: Lowering = (element, page) => {
  const name = element.attributes.file ?? element.attributes[0];
  return name ? include(element, page, name) : undefined;
};

const components = {
  figure: picture,
  highlight: highlighted,
  details,
  param: parameter,
  comment: nothing,
  youtube: embedded('YouTube', ({ id }) => `https://www.youtube.com/watch?v=${id}`),
  vimeo: embedded('Vimeo', ({ id }) => `https://vimeo.com/${id}`),
  instagram: embedded('Instagram', ({ id }) => `https://www.instagram.com/p/${id}/`),
  gist: embedded('GitHub', ({ 0: user, 1: id = '' }) => `https://gist.github.com/${user}/${id}`),
  ...{ x: post, tweet: post, twitter: post },
  qr: ({ attributes, children }) => (attributes.text ? text(attributes.text) : children),
  // Not built in, but the common themes agree on them.
  ...Object.fromEntries(['note', 'tip', 'warning', 'caution'].map((word) => [word, callout(word)])),
  ...Object.fromEntries(['alert', 'callout', 'hint', 'notice', 'admonition'].map((name) => [name, callout()])),
  ...{
    tabs,
    tabpane: tabs,
    tab,
    steps,
    card,
    cards: group,
    expand: details,
    columns: content,
    include: included,
    readfile: included,
  },
  mermaid: ({ attributes: { code } }) =>
    code === undefined ? undefined : { type: 'code', lang: 'mermaid', value: code },
} satisfies Record<string, Lowering>;

export const hugo: Dialect = {
  uses: [excerptMarker, shortcodes, attributeLists, definitionLists, maths],
  inlines: [escaped],
  components: Object.fromEntries(Object.entries(components).map(([name, lowering]) => [`{{${name}}}`, lowering])),
  frontMatter({ weight, linktitle, url, aliases, lastmod, publishdate, summary, headless, build }) {
    // Obsidian has `aliases` too, but those are titles.
    const paths = (typeof aliases === 'string' ? [aliases] : listOf(aliases))
      .flatMap((alias) => textOf(alias) ?? [])
      .filter((alias) => /\/|^[^\s\p{Lu}]+$/u.test(alias));
    return {
      order: Number(weight) === 0 ? undefined : weight,
      nav_title: linktitle,
      slug: typeof url === 'string' && /^\/(?!\/)[^:]*$/.test(url) ? url : undefined,
      redirect_from: paths.length > 0 ? paths.map((path) => path.replace(/^(?![./])/, './')) : undefined,
      updated: lastmod,
      date: publishdate,
      description: summary,
      unlisted: headless === true || tableOf(build).list === 'never' || undefined,
    };
  },
  layout({ read }) {
    const { title, params = {} } = ['../hugo.toml', '../hugo.yaml', '../hugo.json'].map(read).find(Boolean) ?? {};
    return { title: textOf(title), variables: { params } };
  },
};
