import { statSync } from 'node:fs';
import type { Diagnostic, Report } from '../diagnostics/diagnostic.ts';
import type { Entry } from '../site/entry.ts';

/** Keeps entries between readings of one project, for as long as their files and its config stay as they are. */
export class EntryCache {
  private readonly kept = new Map<string, { entry: Entry; stamp: string; diagnostics: Diagnostic[] }>();

  async get(file: string, read: (report: Report) => Promise<Entry>, report: Report): Promise<Entry> {
    let kept = this.kept.get(file);
    if (kept?.stamp !== stampOf([file, ...(kept?.entry.dependencies ?? [])])) {
      const diagnostics: Diagnostic[] = [];
      // Taken first, so that a save during the reading is not missed.
      const own = stampOf([file]);
      const entry = await read((diagnostic) => diagnostics.push(diagnostic));
      kept = { entry, stamp: own + stampOf(entry.dependencies), diagnostics };
      this.kept.set(file, kept);
    }
    kept.diagnostics.forEach(report);
    return kept.entry;
  }
}

function stampOf(files: readonly string[]): string {
  const stamps = files.map((file) => {
    try {
      const { size, mtimeMs, ctimeMs } = statSync(file);
      return `${size} ${mtimeMs} ${ctimeMs};`;
    } catch {
      return ';';
    }
  });
  return stamps.join('');
}
