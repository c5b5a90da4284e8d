import type { Server } from '@modelcontextprotocol/sdk/server/index.js';
import {
  ErrorCode,
  ListResourcesRequestSchema,
  ListResourceTemplatesRequestSchema,
  McpError,
  ReadResourceRequestSchema,
} from '@modelcontextprotocol/sdk/types.js';
import { namedTypes } from '../http/accept.ts';
import { type ErrorListener, refusalFor } from '../limits/refusal.ts';
import type { Catalog } from '../search/catalog.ts';
import type { Library } from '../search/library.ts';
import { wholePage } from './parts.ts';

const mimeType = namedTypes.markdown[0];
const resourcesPerList = 200;

/** The code that the specification gives an unknown resource. The SDK has no name for it. */
const resourceNotFound = -32002;

/** Each page is a resource, named by the URL of its Markdown. The SDK's own registry cannot page its list. */
export function addResources(server: Server, library: Library, onError?: ErrorListener): void {
  const withCatalog = <T>(use: (catalog: Catalog) => T | Promise<T>): Promise<T> =>
    library
      .catalog()
      .then(use)
      .catch((error: unknown) => {
        throw error instanceof McpError
          ? error
          : new McpError(ErrorCode.InternalError, refusalFor(error, onError).message);
      });

  server.registerCapabilities({ resources: {} });

  server.setRequestHandler(ListResourcesRequestSchema, ({ params }) =>
    withCatalog(({ pages }) => {
      const cursor = params?.cursor ?? '0';
      if (!/^\d{1,9}$/.test(cursor)) throw new McpError(ErrorCode.InvalidParams, 'The cursor is not one of ours.');
      const end = Number(cursor) + resourcesPerList;
      return {
        resources: pages.slice(Number(cursor), end).map(({ markdownUrl, path, title, description }) => ({
          uri: markdownUrl,
          name: path,
          title,
          description,
          mimeType,
        })),
        ...(end < pages.length && { nextCursor: String(end) }),
      };
    }),
  );

  server.setRequestHandler(ListResourceTemplatesRequestSchema, () =>
    withCatalog(({ scheme }) => ({
      resourceTemplates: [
        { uriTemplate: `${scheme.origin}${scheme.basePath}/{+path}.md`, name: 'page', title: 'A page', mimeType },
      ],
    })),
  );

  server.setRequestHandler(ReadResourceRequestSchema, ({ params: { uri } }) =>
    withCatalog(async (catalog) => {
      const found = await catalog.find(uri);
      if (!found) throw new McpError(resourceNotFound, 'There is no such page.', { uri });
      return { contents: [{ uri, mimeType, text: wholePage(found.page) }] };
    }),
  );
}
