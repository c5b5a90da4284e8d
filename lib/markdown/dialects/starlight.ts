import type { Dialect, Lowering } from '../dialect.ts';
import { containers } from '../syntax/fenced-containers.ts';
import { heroFromFrontMatter } from '../syntax/hero.ts';
import { includeCode } from '../syntax/inclusions.ts';
import { mdx } from '../syntax/jsx.ts';
import {
  badge,
  callout,
  card,
  codeBlock,
  fileTree,
  group,
  icon,
  image,
  link,
  steps,
  tab,
  tabs,
} from '../syntax/lowerings.ts';
import { tableOf } from '../syntax/values.ts';

/** Its code is a string, or a file that was imported as text. */
const code: Lowering = (element, page) => {
  const imported = page.notes.get(`import ${element.expressions?.code}`);
  const value = imported && includeCode(element, page, imported.replace(/\?raw$/, ''))[0]?.value;
  return codeBlock(
    { ...element, attributes: { ...(value !== undefined && { code: value }), ...element.attributes } },
    page,
  );
};

export const starlight: Dialect = {
  uses: [mdx, containers],
  transforms: [heroFromFrontMatter],
  components: {
    Aside: callout(),
    Tabs: tabs,
    TabItem: tab,
    Steps: steps,
    Card: card,
    LinkCard: card,
    CardGrid: group,
    FileTree: fileTree,
    Badge: badge,
    LinkButton: link,
    Icon: icon,
    Image: image,
    Picture: image,
    Code: code,
  },
  frontMatter: ({ sidebar, lastupdated, pubdate }) => ({
    order: tableOf(sidebar).order,
    nav_title: tableOf(sidebar).label,
    updated: lastupdated,
    date: pubdate,
  }),
};
