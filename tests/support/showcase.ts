import { page } from './compile.ts';

const fence = '```';
const filler = (count: number) =>
  Array.from({ length: count }, () => 'A kiln holds its heat for hours after the fire is out. '.repeat(5)).join('\n\n');

const packageTabs = (verb: string) => `<Tabs>
<Tab title="npm">

${fence}sh
npm ${verb} kiln
${fence}

</Tab>
<Tab title="pnpm">

${fence}sh
pnpm ${verb} kiln
${fence}

### With pnpm ${verb}

</Tab>
</Tabs>`;

const blocks = `Text with **weight**, _stress_, \`code\`, a [link](install.md), <kbd>Ctrl</kbd>, a <Badge text="New" /> badge and a note.[^1]

## Callouts

${['NOTE', 'TIP', 'IMPORTANT', 'WARNING', 'CAUTION'].map((kind) => `> [!${kind}]\n> Read the [guide](install.md) before you set \`heat\`.`).join('\n\n')}

> [!tip]- Folded away
> It opens without a script.

> A plain quotation.

<details>
<summary>More detail</summary>

Hidden at first.

</details>

## Code

${fence}ts title="kiln.config.ts" {3} ins={5} del={4}
// How hot, and for how long.
export default defineKiln({
  glaze: 'celadon',
  heat: 1100,
  heat: 1280,
  cool: (hours: number): Promise<void> => wait(hours * 3600, { quietly: true, andThenSomeMore: 'so that it scrolls' }),
});
${fence}

${fence}diff
- const heat = 1100;
+ const heat = 1280;
${fence}

## Steps

<Steps>
<Step title="Wedge the clay">

Press the air out.

</Step>
<Step title="Fire it">

${packageTabs('exec')}

</Step>
</Steps>

## Cards and files

<CardGroup>
<Card title="Install" href="/docs/install">Get it running.</Card>
<Card title="No link">Only a remark.</Card>
</CardGroup>

<FileTree>

- content/
  - index.md
  - **install.md**
- package.json

</FileTree>

## Tables and lists

| Cone | Heat | Clay | Glaze | Notes | Identifier |
| --- | --: | --- | --- | --- | --- |
| 04 | 1060 | Earthenware | Majolica | Porous unless it is glazed | \`earthenware_low_fire_cone_04\` |
| 10 | 1285 | Porcelain | Celadon | Translucent where it is thin | \`porcelain_high_fire_cone_10\` |

- [x] Bisque firing
- [ ] Glaze firing

1. First
   - Nested
2. Second

![A bowl](bowl.svg)

## Maths

Heat flows as $q = -k \\nabla T$, so

$$
\\frac{\\partial T}{\\partial t} = \\alpha \\sum_{i=1}^{3} \\frac{\\partial^2 T}{\\partial x_i^2}
$$

[^1]: A footnote.
`;

const posts = Array.from({ length: 14 }, (_, index) => [
  `blog/firing-${index + 1}.md`,
  page(
    {
      title: `Notes from firing ${index + 1}`,
      date: `2025-03-${String(index + 1).padStart(2, '0')}`,
      authors: ['The Kiln team'],
      tags: index % 2 ? ['glaze', 'clay'] : ['clay'],
    },
    `What came out of the kiln this time, and what cracked.\n\n## Loading\n\n${filler(2)}\n\n## Cooling\n\n${filler(1)}`,
  ),
]);

const cones = Array.from({ length: 45 }, (_, index) => [
  `docs/cones/cone-${index + 1}.md`,
  page(
    { title: `Cone ${index + 1}`, description: 'When it bends, the ware is done.' },
    'Watch it through the spyhole.',
  ),
]);

/** A small site with every kind of page and block. */
export const showcase = {
  'index.md': page({
    title: 'Kiln',
    description: 'Fire clay from the command line.',
    hero: {
      text: 'Fire clay from the command line',
      tagline: 'Schedules, glazes and cooling curves, kept in plain files.',
      actions: [
        { text: 'Get started', link: '/docs/install' },
        { text: 'Read the blog', link: '/blog' },
      ],
    },
    features: [
      { title: 'Schedules', details: 'Ramp, hold and cool by the clock.', link: '/docs/blocks' },
      { title: 'Glazes', details: 'Recipes that add up to a hundred.' },
      { title: 'Cones', details: 'Every cone, and when it bends.', link: '/docs/cones' },
    ],
  }),
  'docs/index.md': page({ title: 'Docs' }, 'All about the kiln.'),
  'docs/install.md': page(
    { title: 'Install', description: 'Get Kiln running.', order: 1, updated: '2025-02-03' },
    `## Add it\n\n${packageTabs('add')}\n\n${filler(6)}\n\n## Update it\n\n${packageTabs('update')}\n\n${filler(6)}\n\n## Thermocouples\n\nCalibrate the pyrometer with \`<probe>\` first.\n\n${filler(9)}`,
  ),
  'docs/blocks.md': page({ title: 'Blocks', description: 'Everything that a page can hold.', order: 2 }, blocks),
  'docs/diagram.md': page(
    { title: 'Diagram', order: 3 },
    `${fence}mermaid\ngraph LR\n  Clay -->|dry| Bisque --> Glaze\n${fence}\n\n${fence}mermaid\nno such diagram\n${fence}`,
  ),
  'docs/world/japanese.md': page(
    { title: '窯の使い方' },
    '## 温度の設定\n\n釉薬をかけた後で、温度をゆっくり上げてください。',
  ),
  'docs/world/chinese.md': page({ title: '窑炉指南' }, '请在烧制之前检查陶瓷是否完全干燥。'),
  'docs/secret.md': page({ title: 'Secret', unlisted: true }, 'The pyrometer password.'),
  'docs/bowl.svg':
    '<svg xmlns="http://www.w3.org/2000/svg" width="240" height="120"><path d="M10 10h220a110 100 0 0 1-220 0" fill="#7fb5a0"/></svg>',
  ...Object.fromEntries([...posts, ...cones]),
};
