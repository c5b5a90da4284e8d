import { Command } from 'commander';
import { isError } from '../diagnostics/diagnostic.ts';
import { exitStatus, reportingFailure } from './failure.ts';
import { counted, printDiagnostics, printJson, tally, withProgress } from './output.ts';

export const auditCommand = new Command('audit')
  .description('Test that a live site serves people, agents and feed readers correctly')
  .argument('<url>', "the site's home page, or any of its pages")
  .option('--json', 'print the result as JSON')
  .addHelpText(
    'after',
    '\nExamples:\n  trifold audit https://example.org/docs/\n  trifold audit http://localhost:3000 --json',
  )
  .action((url: string, { json }: { json?: boolean }) =>
    reportingFailure(json, async () => {
      const [{ audit }, { asDiagnostic }] = await Promise.all([
        import('../audit/audit.ts'),
        import('../audit/findings.ts'),
      ]);
      const { findings, ...result } = await withProgress((progress) => {
        progress?.('audit');
        return audit(url);
      });
      const ok = !findings.some(isError);
      if (!ok) process.exitCode = exitStatus.content;
      printDiagnostics(findings.map(asDiagnostic));
      if (json) return printJson(ok, result, findings);

      for (const [name, outcome] of Object.entries(result.checks)) console.log(`${outcome.padEnd(9)}${name}`);
      const work = `${counted(result.pages.length, 'page')} of ${result.url} in ${counted(result.requests, 'request')}`;
      console.log(`\nAudited ${work}: ${tally(findings) || 'no problems'}.`);
    }),
  );
