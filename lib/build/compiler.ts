import type { Report } from '../diagnostics/diagnostic.ts';
import type { Entry } from '../site/entry.ts';
import { FileNames } from '../source/file-names.ts';
import type { SourceFile } from '../source/find.ts';
import { planBody } from './body-plan.ts';
import type { BuildCache } from './cache.ts';
import type { CheckedSite } from './check.ts';
import { keyOf } from './digests.ts';
import { type JobSetup, readTree, type StoredBody, type StoredEntry } from './jobs.ts';
import { Pool } from './pool.ts';
import { hasPlugins } from './project.ts';
import type { Advance } from './steps.ts';

declare module './cache.ts' {
  interface Remembered {
    entries: StoredEntry & { digests: [file: string, digest: string][] };
    bodies: StoredBody;
  }
}

/** Parses and renders the pages whose results the cache does not have. Trees and bodies stay on disk. */
export class Compiler {
  /** The files that pages were read from or looked for, beyond their own. */
  readonly dependencies = new Set<string>();
  private readonly cache: BuildCache;
  /** The object that holds each source file's tree. */
  private readonly trees = new Map<string, string>();
  private pool: Pool | undefined;

  constructor(cache: BuildCache) {
    this.cache = cache;
  }

  async read(
    pages: readonly SourceFile[],
    setup: Omit<JobSetup, 'store'>,
    report: Report,
    advance: Advance,
  ): Promise<Entry[]> {
    const { cache } = this;
    const { config, rootTitle, roots, layout, sources } = setup;
    const { before, now } = cache.table('entries');
    const names = new FileNames(sources);
    const settings = keyOf(config, rootTitle, roots, layout.files);
    const keyed = pages.map((source) => ({ source, key: keyOf(settings, source, cache.digests.of(source.file)) }));

    const stale = keyed.filter(({ source, key }) => {
      const known = hasPlugins(config) ? undefined : before.get(key);
      const isCurrent =
        known?.entry.lookups.every(([name, found]) => names.find(name, source.name) === found) &&
        cache.digests.hold(known.digests) &&
        (!known.document || cache.holds(known.document.object));
      if (known && isCurrent) now.set(key, known);
      return !isCurrent;
    });
    this.pool = new Pool({ ...setup, store: cache.folder });
    const jobs = stale.map(({ source }) => ({ kind: 'parse' as const, source }));
    for (const [index, stored] of (await this.pool.run(jobs, advance)).entries()) {
      // The page's own file is looked at again, in case it was saved while it was being read.
      const files = [stored.entry.source.file, ...stored.entry.dependencies];
      now.set(stale[index]?.key ?? '', { ...stored, digests: files.map((file) => [file, cache.digests.again(file)]) });
    }

    return keyed.flatMap(({ key }): Entry[] => {
      const { entry, document, diagnostics = [] } = now.get(key) ?? {};
      diagnostics.forEach(report);
      if (!entry) return [];
      for (const file of entry.dependencies) this.dependencies.add(file);
      if (!document) return [entry];
      const file = cache.keep(document.object);
      this.trees.set(entry.source.file, document.object);
      const lazy = {
        ...document,
        get tree() {
          return readTree(file);
        },
      };
      return [{ ...entry, document: lazy }];
    });
  }

  /** The bodies of the site that was read, in the order of its pages. `object` is a path. */
  async bodies(checked: CheckedSite, advance: Advance): Promise<StoredBody[]> {
    const { cache, pool } = this;
    if (!pool) throw new TypeError('Expected the site to have been read by this compiler.');
    const { config, root } = checked.project;
    const { before, now } = cache.table('bodies');
    const keyed = [...checked.links].map(([page, links]) => {
      const plan = planBody(checked, root, page, links);
      const tree = links.entry && this.trees.get(links.entry.source.file);
      return {
        key: keyOf(tree, plan, hasPlugins(config)),
        job: { kind: 'render' as const, plan, tree: tree && cache.keep(tree) },
      };
    });

    // A page that stands in for a translation may have the very body of its original.
    const stale = [...new Map(keyed.map((one) => [one.key, one])).values()].filter(({ key }) => {
      const known = hasPlugins(config) ? undefined : before.get(key);
      return !(known && cache.holds(known.object) && now.set(key, known));
    });
    const rendered = await pool.run(
      stale.map(({ job }) => job),
      advance,
    );
    for (const [index, body] of rendered.entries()) now.set(stale[index]?.key ?? '', body);
    return keyed.flatMap(({ key }) => now.get(key) ?? []).map((body) => ({ ...body, object: cache.keep(body.object) }));
  }

  async close(): Promise<void> {
    await this.pool?.close();
  }
}
