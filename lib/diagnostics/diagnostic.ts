/** A place in a file. Lines and columns count from 1. */
export interface Place {
  /** An absolute path. The command line shortens it for display. */
  file?: string;
  line?: number;
  column?: number;
}

/** Everything Trifold has to say about its input takes this one shape. */
export interface Diagnostic extends Place {
  /** An error stops the build, a warning stops it under `--strict`, a notice never does. */
  severity: 'error' | 'warning' | 'notice';
  /** A stable, kebab-case name for the kind of problem. */
  code: string;
  /** The cause. */
  message: string;
  /** What to do about it. */
  hint?: string;
}

export type Report = (diagnostic: Diagnostic) => void;

/** Reports against `file` unless a diagnostic names another. */
export function reportIn(file: string, report: Report): Report {
  return (diagnostic) => report({ ...diagnostic, file: diagnostic.file ?? file });
}

export function isError(diagnostic: Diagnostic): boolean {
  return diagnostic.severity === 'error';
}

/** A failure that the user can mend: in the content, or in how Trifold was called or configured. */
export class TrifoldError extends Error {
  override readonly name = 'TrifoldError';
  readonly kind: 'content' | 'usage';
  readonly diagnostics: readonly Diagnostic[];

  constructor(kind: 'content' | 'usage', diagnostics: readonly Diagnostic[]) {
    super((diagnostics.find(isError) ?? diagnostics[0])?.message);
    this.kind = kind;
    this.diagnostics = diagnostics;
  }
}

export function usageError(diagnostic: Omit<Diagnostic, 'severity'>): TrifoldError {
  return new TrifoldError('usage', [{ severity: 'error', ...diagnostic }]);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The `code` of a system error, such as `ENOENT`. */
export function systemCodeOf(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error && typeof error.code === 'string' ? error.code : undefined;
}

/** The line and column of an offset in a text. */
export function placeAt(text: string, offset: number): { line: number; column: number } {
  const before = text.slice(0, offset);
  return { line: before.split('\n').length, column: offset - before.lastIndexOf('\n') };
}
