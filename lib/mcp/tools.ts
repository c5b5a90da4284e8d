import type { McpServer } from '@modelcontextprotocol/sdk/server/mcp.js';
import type { CallToolResult } from '@modelcontextprotocol/sdk/types.js';
import { z } from 'zod';
import { type Api, schemas, searchQuery } from '../formats/api/schemas.ts';
import { type ErrorListener, Refusal, refusalFor } from '../limits/refusal.ts';
import type { Catalog, ListedPage } from '../search/catalog.ts';
import { choicesOf } from '../search/edition-choice.ts';
import type { Library } from '../search/library.ts';
import { partsOf, sectionWithin, wholePage } from './parts.ts';

const annotations = { readOnlyHint: true, destructiveHint: false, idempotentHint: true, openWorldHint: false };

const { q, limit, page, section, tag } = searchQuery.shape;
const paging = schemas.PageList.pick({ page: true, totalPages: true, totalItems: true });
const listInput = {
  section,
  tag,
  limit: z.int().min(1).max(100).default(50).describe('How many pages to give at a time.'),
  page: z.int().min(1).default(1).describe('Which part of the list to give.'),
};

/* Outputs are loose, so that a client that has kept a schema takes the fields of a later release. */

const listOutput = paging
  .extend({
    items: z.array(
      schemas.PageSummary.pick({ path: true, title: true, description: true, url: true, tags: true })
        .extend({ changed: z.string().nullable().describe('When the page last changed, if that is known.') })
        .loose(),
    ),
  })
  .loose();

const readInput = z.object({
  path: z.string().min(1).max(2000).describe("A result's `path`, or any URL of the page. A #fragment picks a section."),
  section: z.string().max(500).nullish().describe("A result's `id`, or a heading. Leave it out for the whole page."),
  part: z.int().min(1).default(1).describe('Which part of a long text to give.'),
});

const readOutput = z.looseObject({
  path: z.string(),
  title: z.string(),
  url: z.string().describe('The URL to cite.'),
  ...schemas.PageSummary.pick({ language: true, version: true, originalUrl: true, currentUrl: true }).shape,
  part: z.int(),
  totalParts: z.int(),
  markdown: z.string(),
  outline: z
    .array(z.looseObject({ id: z.string(), heading: z.string(), depth: z.int() }))
    .optional()
    .describe('The sections of a text that has several parts, with its first part.'),
});

/** Clients keep the names and fields of these in prompts and allow-lists: add to them, and change nothing. */
export function addTools(server: McpServer, library: Library, site: Api['Index'], onError?: ErrorListener): void {
  const { title } = site;
  const edition = editionInput(site);
  const guarded =
    <Input>(run: (input: Input) => Promise<CallToolResult>) =>
    (input: Input): Promise<CallToolResult> =>
      run(input).catch((error: unknown) => ({
        isError: true,
        content: [{ type: 'text', text: refusalFor(error, onError).message }],
      }));

  server.registerTool(
    'search',
    {
      title: 'Search',
      description: `Finds the sections of "${title}" that best match a query, each with an excerpt. Start here, then give a result's path and id to read_page. It matches words and not meanings, so if nothing fits, try the words that the site would use.`,
      inputSchema: { query: q, section, tag, limit, page, ...edition },
      outputSchema: paging.extend({ items: z.array(schemas.SearchResult.loose()) }).loose(),
      annotations,
    },
    guarded(async ({ query, ...rest }) => {
      const { page, totalPages, totalItems, items } = await library.search({ q: query, ...rest });
      return structured({ page, totalPages, totalItems, items });
    }),
  );

  server.registerTool(
    'read_page',
    {
      title: 'Read a page',
      description: `Reads a page of "${title}" as Markdown, or one section of it with the sections below that. A long text comes in parts; the first has an outline from which to pick a section.`,
      inputSchema: readInput.extend(edition),
      outputSchema: readOutput,
      annotations,
    },
    guarded(async (input) => readPage(await library.catalog(input), input)),
  );

  server.registerTool(
    'list_pages',
    {
      title: 'List pages',
      description: `Lists the pages of "${title}" in reading order, with their descriptions. Use it to see what a section or tag covers; to answer a question, use search.`,
      inputSchema: { ...listInput, ...edition },
      outputSchema: listOutput,
      annotations,
    },
    guarded(async (input) => {
      const catalog = await library.catalog(input);
      return listOf(catalog.pages.filter(catalog.matcher(input)), input);
    }),
  );

  server.registerTool(
    'list_recent_changes',
    {
      title: 'List recent changes',
      description: `Lists the pages of "${title}" that were published or changed most recently, the newest first. Pages with no known date are left out.`,
      inputSchema: {
        since: z
          .union([z.iso.date(), z.iso.datetime({ offset: true })])
          .optional()
          .describe('Only changes from this date or time on, such as 2025-06-01.'),
        ...listInput,
        ...edition,
      },
      outputSchema: listOutput,
      annotations,
    },
    guarded(async ({ since, ...input }) => {
      const catalog = await library.catalog(input);
      const timeOf = ({ changed }: ListedPage): number => Date.parse(changed ?? '');
      const from = since ? Date.parse(since) : Number.NEGATIVE_INFINITY;
      const pages = catalog.pages.filter(catalog.matcher(input)).filter((listed) => timeOf(listed) >= from);
      return listOf(
        pages.sort((a, b) => timeOf(b) - timeOf(a)),
        input,
      );
    }),
  );
}

/** Every site takes both, and says which it has. */
function editionInput(site: Api['Index']): Pick<typeof searchQuery.shape, 'language' | 'version'> {
  const { languages, versions } = choicesOf(site);
  const { language, version } = searchQuery.shape;
  const among = (names: readonly string[], first: string): string =>
    names.length > 1
      ? `One of ${names.join(', ')}. Leave it out for ${names[0]}, ${first}.`
      : 'Leave it out: there is only one.';
  return {
    language: language.describe(among(languages, 'the default')),
    version: version.describe(among(versions, 'the current one')),
  };
}

/** The text is for clients that do not read structured content. */
function structured(content: Record<string, unknown>, text = JSON.stringify(content)): CallToolResult {
  return { structuredContent: content, content: [{ type: 'text', text }] };
}

function listOf(pages: readonly ListedPage[], { page, limit }: { page: number; limit: number }): CallToolResult {
  const items = pages
    .slice((page - 1) * limit, page * limit)
    .map(({ path, title, description, url, tags, changed }) => ({ path, title, description, url, tags, changed }));
  const totalPages = Math.max(1, Math.ceil(pages.length / limit));
  return structured({ page, totalPages, totalItems: pages.length, items } satisfies z.infer<typeof listOutput>);
}

async function readPage(catalog: Catalog, input: z.infer<typeof readInput>): Promise<CallToolResult> {
  const found = await catalog.find(input.path);
  if (!found) throw new Refusal(404, `There is no page at "${input.path}". Find its path with search or list_pages.`);
  const { path, title, url, sections: all, language, version, originalUrl, currentUrl } = found.page;

  const asked = input.section || found.fragment;
  const sections = asked ? sectionWithin(all, asked) : all;
  if (!sections) {
    const ids = outlineOf(all).map(({ id }) => id);
    throw new Refusal(404, `The page has no section "${asked}". It has: ${ids.join(', ') || 'none'}.`);
  }
  const parts = partsOf(asked ? sections.map(({ markdown }) => markdown).join('\n') : wholePage(found.page));
  const { part } = input;
  const markdown = parts[part - 1];
  if (markdown === undefined) throw new Refusal(404, `There is no part ${part}; the last is ${parts.length}.`);

  const content: z.infer<typeof readOutput> = {
    path,
    title,
    url: (asked && sections[0]?.url) || url,
    ...{ language, version, originalUrl, currentUrl },
    part,
    totalParts: parts.length,
    markdown,
    ...(part === 1 && parts.length > 1 && { outline: outlineOf(sections) }),
  };
  const notes = [
    `Source: ${content.url}`,
    currentUrl && `This page is for version ${version}, which is not the current one. See ${currentUrl}`,
    originalUrl && `This page is not translated, and repeats ${originalUrl}`,
    parts.length > 1 && `Part ${part} of ${parts.length}.`,
    content.outline?.length && `Sections: ${content.outline.map(({ id }) => id).join(', ')}`,
  ];
  return structured(content, `${notes.filter(Boolean).join('\n')}\n\n${markdown}`);
}

function outlineOf(sections: Api['Page']['sections']): { id: string; heading: string; depth: number }[] {
  return sections.flatMap(({ id, heading, depth }) => (id === null ? [] : [{ id, heading, depth }]));
}
