import { StdioServerTransport } from '@modelcontextprotocol/sdk/server/stdio.js';
import type { ErrorListener } from '../limits/refusal.ts';
import { mcpServer } from '../mcp/server.ts';
import { Library } from '../search/library.ts';
import { exportFiles } from './export-files.ts';
import { ExportFolder } from './export-folder.ts';

/** Serves an export over MCP until stdin ends. */
export async function serveStdio(out: string, onError: ErrorListener): Promise<void> {
  const server = await mcpServer(new Library(exportFiles(new ExportFolder(out))), onError);
  server.server.onerror = onError;
  await server.connect(new StdioServerTransport());
}
