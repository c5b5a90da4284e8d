import path from 'node:path';
import type { Diagnostic } from './diagnostic.ts';

/** A path as the user would type it: relative when it lies below `cwd`. */
export function displayPath(file: string, cwd: string): string {
  const relative = path.relative(cwd, file);
  return relative.startsWith('..') || path.isAbsolute(relative) ? file : relative || '.';
}

/** Diagnostics grouped by file, in reading order, with paths shortened. Files with errors come last, where the eye lands. */
export function arrange(diagnostics: readonly Diagnostic[], cwd: string): Diagnostic[] {
  const failing = new Set(diagnostics.filter(({ severity }) => severity === 'error').map(({ file }) => file));
  const fileOrder = (a = '', b = ''): number => Number(a > b) - Number(a < b);
  return diagnostics
    .toSorted(
      (a, b) =>
        Number(failing.has(a.file)) - Number(failing.has(b.file)) ||
        fileOrder(a.file, b.file) ||
        (a.line ?? 0) - (b.line ?? 0) ||
        (a.column ?? 0) - (b.column ?? 0),
    )
    .map((diagnostic) => (diagnostic.file ? { ...diagnostic, file: displayPath(diagnostic.file, cwd) } : diagnostic));
}

export function formatDiagnostic(
  { file, line, column, severity, code, message, hint }: Diagnostic,
  paint: (severity: Diagnostic['severity']) => string = (name) => name,
): string {
  const place = file && printable([file, line, line && column].filter(Boolean).join(':'));
  const heading = [place, paint(severity), code].filter(Boolean).join('  ');
  const details = [message, hint].flatMap((text) => text?.split('\n') ?? []);
  return [heading, ...details.map((text) => `  ${printable(text)}`)].join('\n');
}

/** A workflow command, which GitHub Actions shows beside the line in a pull request. */
export function formatAnnotation({ file, line, column, severity, code, message, hint }: Diagnostic): string {
  const given = Object.entries({ file: file?.replaceAll(path.sep, '/'), line, col: column, title: code }).filter(
    ([, value]) => value !== undefined,
  );
  const properties = given.map(
    ([name, value]) => `${name}=${printable(String(value)).replace(/[%:,]/g, encodeURIComponent)}`,
  );
  const lines = [message, hint]
    .flatMap((text) => text?.split('\n') ?? [])
    .map((text) => printable(text).replaceAll('%', '%25'));
  return `::${severity} ${properties.join(',')}::${lines.join('%0A')}`;
}

/** Messages quote content, which must not be able to steer the terminal. */
function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, '\uFFFD');
}
