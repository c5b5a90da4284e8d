import { Command } from 'commander';
import { displayPath } from '../diagnostics/format.ts';
import { reportingFailure } from './failure.ts';
import { counted, printDiagnostics, printJson, tally, withProgress } from './output.ts';

interface BuildFlags {
  out?: string;
  siteUrl?: string;
  cacheDir?: string;
  strict?: boolean;
  json?: boolean;
}

export const buildCommand = new Command('build')
  .description('Export a folder of Markdown as a static site')
  .argument('[dir]', 'the content folder (default: content, else docs, else .)')
  .option('--out <dir>', 'where to write the site (default: out)')
  .option('--site-url <url>', 'where the site will be published; a path in it is the base path')
  .option('--cache-dir <dir>', 'where to keep working files (default: .trifold)')
  .option('--strict', 'treat warnings as errors')
  .option('--json', 'print the result as JSON')
  .addHelpText(
    'after',
    '\nExamples:\n  trifold build\n  trifold build docs --site-url https://example.org/docs --strict',
  )
  .action((dir: string | undefined, { json, ...flags }: BuildFlags) =>
    reportingFailure(json, async () => {
      const { build } = await import('../build/build.ts');
      const { diagnostics, ...result } = await withProgress((progress) => build({ dir, ...flags }, progress));
      printDiagnostics(diagnostics);
      if (json) return printJson(true, result, diagnostics);

      const seconds = (performance.now() / 1000).toFixed(1);
      const problems = tally(diagnostics);
      const what = `${counted(result.pages, 'page')} (${counted(result.files, 'file')})`;
      console.log(
        `Built ${what} into ${displayPath(result.out, process.cwd())} in ${seconds} s${problems && `, with ${problems}`}.`,
      );
    }),
  );
