import type { Diagnostic, Report } from '../diagnostics/diagnostic.ts';
import type { Entry } from '../site/entry.ts';
import { stampOf } from './digests.ts';

/** Keeps entries between readings of one project, for as long as their files and its config stay as they are. */
export class EntryCache {
  private readonly kept = new Map<string, { entry: Entry; stamp: string; diagnostics: Diagnostic[] }>();
  private readonly shared = new Map<string, string>();

  async get(file: string, read: (report: Report) => Promise<Entry>, report: Report): Promise<Entry> {
    let kept = this.kept.get(file);
    if (kept?.stamp !== stampOf(file) + this.stampOfShared(kept?.entry.dependencies ?? [])) {
      const diagnostics: Diagnostic[] = [];
      // Taken first, so that a save during the reading is not missed.
      const own = stampOf(file);
      const entry = await read((diagnostic) => diagnostics.push(diagnostic));
      kept = { entry, stamp: own + this.stampOfShared(entry.dependencies), diagnostics };
      this.kept.set(file, kept);
    }
    kept.diagnostics.forEach(report);
    return kept.entry;
  }

  /** Hundreds of pages may depend on the same folders, so each is looked at once in a turn of the event loop. */
  private stampOfShared(files: readonly string[]): string {
    let stamps = '';
    for (const file of files) {
      if (this.shared.size === 0) setImmediate(() => this.shared.clear());
      const stamp = this.shared.get(file) ?? stampOf(file);
      this.shared.set(file, stamp);
      stamps += `;${stamp}`;
    }
    return stamps;
  }
}
