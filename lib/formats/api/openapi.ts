import { z } from 'zod';
import type { Site } from '../../site/site.ts';
import { type Api, schemas } from './schemas.ts';

export const apiFolder = 'api/v1';

const parameters = {
  number: { description: 'From 2; follow `next`.', schema: { type: 'integer', minimum: 2 } },
  section: { description: 'The name of a top-level folder.', schema: { type: 'string' } },
  tag: { description: 'The slug of a tag.', schema: { type: 'string' } },
  path: {
    description: "A page's path without its leading slash, or `index`. It may hold slashes.",
    schema: { type: 'string' },
  },
};

const operations: [name: string, id: string, summary: string, schema: keyof Api][] = [
  [`${apiFolder}/index`, 'getIndex', 'The site, with links to everything else', 'Index'],
  [`${apiFolder}/pages`, 'listPages', 'Every listed page, in reading order', 'PageList'],
  [`${apiFolder}/pages/{number}`, 'listMorePages', 'A later part of the list of pages', 'PageList'],
  [`${apiFolder}/sections/{section}`, 'listSectionPages', 'The pages of a section', 'PageList'],
  [`${apiFolder}/sections/{section}/{number}`, 'listMoreSectionPages', "A later part of a section's list", 'PageList'],
  [`${apiFolder}/tags`, 'listTags', 'Every tag', 'Tags'],
  [`${apiFolder}/tags/{tag}`, 'listTagPages', 'The pages with a tag', 'PageList'],
  [`${apiFolder}/tags/{tag}/{number}`, 'listMoreTagPages', "A later part of a tag's list", 'PageList'],
  [`${apiFolder}/navigation`, 'getNavigation', 'The tree of pages', 'Navigation'],
  [`${apiFolder}/manifest`, 'getManifest', 'The hash of every listed page, to fetch only what changed', 'Manifest'],
  ['{path}', 'getPage', 'A page, whole and in sections', 'Page'],
];

export function openApi(site: Site): object {
  const { title, scheme } = site.index;
  const paths = operations.map(([name, operationId, summary, schema]) => {
    const used = Object.entries(parameters).filter(([key]) => name.includes(`{${key}}`));
    const get = {
      operationId,
      summary,
      parameters: used.map(([key, parameter]) => ({ name: key, in: 'path', required: true, ...parameter })),
      responses: {
        200: { description: summary, content: { 'application/json': { schema: { $ref: reference(schema) } } } },
        ...(used.length > 0 && { 404: { description: 'There is no such page or list.' } }),
      },
    };
    return [`/${site.generated(`${name}.json`)}`, { get }];
  });
  return {
    openapi: '3.1.0',
    info: { title: `${title} API`, version: '1', description: 'The content of the site, as static JSON files.' },
    servers: [{ url: scheme.origin + scheme.basePath }],
    security: [],
    paths: Object.fromEntries(paths),
    components: { schemas: componentSchemas() },
  };
}

function reference(id: string): string {
  return `#/components/schemas/${id}`;
}

function componentSchemas(): object {
  const registry = z.registry<{ id: string }>();
  for (const [id, schema] of Object.entries(schemas)) registry.add(schema, { id });
  const converted = z.toJSONSchema(registry, {
    uri: reference,
    // The input side allows unknown fields, so that adding one breaks no client that validates.
    io: 'input',
    override: ({ jsonSchema }) => {
      if (jsonSchema.format) delete jsonSchema.pattern;
    },
  });
  return Object.fromEntries(Object.entries(converted.schemas).map(([id, { $schema, $id, ...schema }]) => [id, schema]));
}
