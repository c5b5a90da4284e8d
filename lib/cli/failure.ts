import { type Diagnostic, isError, messageOf, systemCodeOf, TrifoldError } from '../diagnostics/diagnostic.ts';
import { printDiagnostics, printJson, tally } from './output.ts';

export const exitStatus = { content: 1, usage: 2 } as const;

/** Runs a command, and turns any failure into diagnostics and an exit status. */
export async function reportingFailure(json: boolean | undefined, run: () => Promise<void>): Promise<void> {
  try {
    await run();
  } catch (error) {
    const { kind, diagnostics } =
      error instanceof TrifoldError ? error : new TrifoldError('content', [unexpected(error)]);
    printDiagnostics(diagnostics);
    if (json) printJson(false, {}, diagnostics);
    else if (!diagnostics.some(isError)) console.error(`Stopped by --strict: ${tally(diagnostics)}.`);
    else if (diagnostics.length > 1) console.error(`Stopped: ${tally(diagnostics)}.`);
    process.exitCode = exitStatus[kind];
  }
}

function unexpected(error: unknown): Diagnostic {
  if (error instanceof Error && 'syscall' in error) {
    const hints = new Map([
      ['ENOSPC', 'Free some disk space.'],
      ['EBUSY', 'The output folder is in use or is a mount point. Give --out a folder inside it.'],
    ]);
    const hint = hints.get(systemCodeOf(error) ?? '') ?? 'Check that the output and cache folders can be written to.';
    return { severity: 'error', code: 'file-system', message: error.message, hint };
  }
  const message = process.env.TRIFOLD_DEBUG && error instanceof Error ? String(error.stack) : messageOf(error);
  return {
    severity: 'error',
    code: 'internal',
    message,
    hint: 'This is a fault in Trifold. Set TRIFOLD_DEBUG=1 to see where it is.',
  };
}
