import { styleText } from 'node:util';
import type { Progress } from '../build/steps.ts';
import type { Diagnostic } from '../diagnostics/diagnostic.ts';
import { arrange, formatAnnotation, formatDiagnostic } from '../diagnostics/format.ts';

/* Results go to stdout; progress and diagnostics go to stderr. */

const colours = { error: 'red', warning: 'yellow', notice: 'cyan' } as const;

export function printDiagnostics(diagnostics: readonly Diagnostic[]): void {
  const coloured = process.stderr.isTTY && process.stderr.hasColors();
  const paint = (severity: Diagnostic['severity']): string =>
    coloured ? styleText(colours[severity], severity) : severity;
  for (const diagnostic of arrange(diagnostics, process.cwd()))
    process.stderr.write(`${formatDiagnostic(diagnostic, paint)}\n\n`);
  if (process.env.GITHUB_ACTIONS !== 'true') return;
  // GitHub wants paths from the root of the repository, and reads its commands from either stream.
  for (const diagnostic of arrange(diagnostics, process.env.GITHUB_WORKSPACE ?? process.cwd()))
    process.stderr.write(`${formatAnnotation(diagnostic)}\n`);
}

/** The one JSON document of a command run with `--json`. */
export function printJson(ok: boolean, fields: object, diagnostics: readonly Diagnostic[]): void {
  console.log(JSON.stringify({ ok, ...fields, diagnostics: arrange(diagnostics, process.cwd()) }, null, 2));
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** Such as "1 error, 2 warnings"; empty if there are neither. */
export function tally(diagnostics: readonly Diagnostic[]): string {
  return (['error', 'warning'] as const)
    .map((severity) => ({
      severity,
      count: diagnostics.filter((diagnostic) => diagnostic.severity === severity).length,
    }))
    .flatMap(({ severity, count }) => (count > 0 ? [counted(count, severity)] : []))
    .join(', ');
}

/** Runs `work` with a progress line that rewrites itself. Off a terminal there is none. */
export async function withProgress<T>(work: (progress?: Progress) => Promise<T>): Promise<T> {
  if (!process.stderr.isTTY || process.env.TERM === 'dumb') return work();
  const show = (text: string): boolean => process.stderr.write(`\r\u001B[2K${text}`);
  let shownAt = 0;
  try {
    return await work((step, done, total) => {
      if (done !== undefined && performance.now() - shownAt < 80) return;
      shownAt = performance.now();
      show(`${step}${total === undefined ? '…' : ` ${done}/${total}`}`);
    });
  } finally {
    show('');
  }
}
