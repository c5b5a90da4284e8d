import { McpServer } from '@modelcontextprotocol/sdk/server/mcp.js';
import { AjvJsonSchemaValidator } from '@modelcontextprotocol/sdk/validation/ajv';
import manifest from '../../package.json' with { type: 'json' };
import type { ErrorListener } from '../limits/refusal.ts';
import { choicesOf } from '../search/edition-choice.ts';
import type { Library } from '../search/library.ts';
import { addResources } from './resources.ts';
import { addTools } from './tools.ts';

/** Over HTTP each request has a server of its own, and each of those would make one. */
const jsonSchemaValidator = new AjvJsonSchemaValidator();

/** An MCP server for a site, to connect to any transport. */
export async function mcpServer(library: Library, onError?: ErrorListener): Promise<McpServer> {
  const { site } = await library.catalog();
  const { title, description, url, sections } = site;
  const { languages, versions } = choicesOf(site);
  const instructions = [
    `The pages of "${title}" (${url}).`,
    description,
    'To answer a question, call search, then read_page on the best results, and cite their URLs.',
    sections.length > 0 &&
      `Sections: ${sections
        .slice(0, 30)
        .map(({ path }) => path)
        .join(', ')}.`,
    languages.length > 1 && `Languages: ${languages.join(', ')}. Tools give ${languages[0]} unless asked for another.`,
    versions.length > 1 &&
      `Versions: ${versions.join(', ')}. Tools give the current one, ${versions[0]}, unless asked for another.`,
  ];
  const server = new McpServer(
    { name: 'trifold', title, version: manifest.version, websiteUrl: url },
    { instructions: instructions.filter(Boolean).join('\n'), jsonSchemaValidator },
  );
  addTools(server, library, site, onError);
  addResources(server.server, library, onError);
  return server;
}
