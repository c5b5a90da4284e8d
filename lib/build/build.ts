import path from 'node:path';
import type { HostName } from '../config/host-names.ts';
import type { Diagnostic } from '../diagnostics/diagnostic.ts';
import { pageUrl } from '../http/urls.ts';
import { type CheckOptions, checkSite } from './check.ts';
import { checkDeployFolders, type Deployment } from './deploy.ts';
import { defaultSiteUrl, type Project } from './project.ts';
import { checkOut, publish } from './publish.ts';
import { runNext } from './run-next.ts';
import { stageApp } from './stage.ts';
import { type Progress, Steps } from './steps.ts';
import { inWorkspace, prepareCache } from './workspace.ts';
import { writeStore } from './write-store.ts';

export interface BuildOptions extends CheckOptions {
  /** The hosts to write configuration for, in place of the config's. */
  hosts?: readonly HostName[];
}

export interface BuildResult {
  out: string;
  url: string;
  /** How many pages have a source file. */
  pages: number;
  files: number;
  /** Where each host's files are. */
  hosts: Deployment[];
  /** Milliseconds, by step. */
  timings: Record<string, number>;
  diagnostics: Diagnostic[];
}

/** It is about the build and not the content, so `--strict` does not count it. */
const noSiteUrl: Diagnostic = {
  severity: 'warning',
  code: 'no-site-url',
  message: `No site URL is set, so links in Markdown, feeds and the sitemap point to ${defaultSiteUrl}.`,
  hint: 'Before you publish, pass --site-url, set TRIFOLD_SITE_URL, or put "siteUrl" in the config.',
};

/** Exports a site. If it fails, it throws a `TrifoldError` and leaves the previous export as it was. */
export async function build(options: BuildOptions, progress?: Progress): Promise<BuildResult> {
  const steps = new Steps(progress);
  const hostsOf = ({ config }: Project): HostName[] => [...new Set(options.hosts ?? config.hosts)];
  const checked = await checkSite(options, steps, (project, report) => {
    checkOut(project, report);
    checkDeployFolders(project, hostsOf(project), report);
  });
  const { project, site, diagnostics } = checked;

  prepareCache(project.cacheDir);
  const { files, hosts } = await inWorkspace(project.cacheDir, 'build-', async (workspace) => {
    const [storeFolder, stage] = [path.join(workspace, 'store'), path.join(workspace, 'app')];
    const store = await writeStore(checked, storeFolder, steps);
    const exported = await steps.run('export', async (advance) => {
      await stageApp(stage, storeFolder);
      return runNext(stage, advance);
    });
    const hosts = await steps.run('publish', () =>
      publish(store, exported, project, hostsOf(project), (diagnostic) => diagnostics.push(diagnostic)),
    );
    return { files: store.files.size + store.copies.size, hosts };
  });

  return {
    out: project.out,
    url: pageUrl(project.scheme, '/'),
    pages: site.index.pages.filter(({ source }) => source !== undefined).length,
    files,
    hosts,
    timings: steps.timings,
    diagnostics: project.hasSiteUrl ? diagnostics : [...diagnostics, noSiteUrl],
  };
}
