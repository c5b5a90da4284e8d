import { Command } from 'commander';
import { messageOf } from '../diagnostics/diagnostic.ts';
import { reportingFailure } from './failure.ts';
import { portOption, untilStopped } from './listening.ts';

interface ServeFlags {
  port: number;
  hostname: string;
}

export const serveCommand = new Command('serve')
  .description('Serve an export, with content negotiation')
  .argument('[out]', 'the folder that a build wrote', 'out')
  .addOption(portOption())
  .option('--hostname <host>', 'the address to listen on; 0.0.0.0 opens it to the network', '127.0.0.1')
  .addHelpText('after', '\nExamples:\n  trifold serve\n  trifold serve site --port 8080 --hostname 0.0.0.0')
  .action((out: string, flags: ServeFlags) =>
    reportingFailure(false, async () => {
      const { serve } = await import('../server/serve.ts');
      const server = await serve({
        out,
        ...flags,
        onError: (error) => console.error(`A request failed: ${messageOf(error)}`),
      });
      const stopped = untilStopped();
      console.log(`Serving ${out} at ${server.url}`);
      await stopped;
      await server.close();
    }),
  );
