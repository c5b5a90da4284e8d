import { Command } from 'commander';
import { type Diagnostic, messageOf } from '../diagnostics/diagnostic.ts';
import { reportingFailure } from './failure.ts';
import { portOption, untilStopped } from './listening.ts';
import { printDiagnostics, tally } from './output.ts';

export const devCommand = new Command('dev')
  .description('Preview a site as you write, drafts included')
  .argument('[dir]', 'the content folder (default: content, else docs, else .)')
  .addOption(portOption())
  .addHelpText('after', '\nExamples:\n  trifold dev\n  trifold dev docs --port 4000')
  .action((dir: string | undefined, { port }: { port: number }) =>
    reportingFailure(false, async () => {
      const { dev } = await import('../dev/dev.ts');
      const server = await dev({
        dir,
        port,
        onDiagnostics: printingChanges(),
        onError: (error) => console.error(`A request failed: ${messageOf(error)}`),
      });
      const stopped = untilStopped();
      console.log(`Previewing at ${server.url}`);
      await stopped;
      await server.close();
    }),
  );

/** Prints only what is new, so that an old warning does not bury the error that was just made. */
function printingChanges(): (diagnostics: Diagnostic[]) => void {
  // Without the line, which moves as the text above it is typed.
  const keyOf = ({ file, code, message }: Diagnostic): string => JSON.stringify([file, code, message]);
  let known = new Set<string>();
  let lastTally = '';
  return (diagnostics) => {
    printDiagnostics(diagnostics.filter((diagnostic) => !known.has(keyOf(diagnostic))));
    known = new Set(diagnostics.map(keyOf));
    const now = tally(diagnostics);
    if (now !== lastTally) console.error(`The site has ${now || 'no errors or warnings'}.`);
    lastTally = now;
  };
}
