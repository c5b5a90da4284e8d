import { Command } from 'commander';
import { messageOf } from '../diagnostics/diagnostic.ts';
import { reportingFailure } from './failure.ts';

export const mcpCommand = new Command('mcp')
  .description('Let an agent search and read an export, over MCP on stdio')
  .argument('[out]', 'the folder that a build wrote', 'out')
  .addHelpText(
    'after',
    '\nAn MCP client starts this command. For example:\n  claude mcp add docs -- npx trifold mcp out',
  )
  .action((out: string) =>
    reportingFailure(false, async () => {
      const { serveStdio } = await import('../server/stdio.ts');
      await serveStdio(out, (error) => console.error(`A request failed: ${messageOf(error)}`));
    }),
  );
