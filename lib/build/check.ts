import type { Root } from 'mdast';
import { condense } from '../diagnostics/condense.ts';
import { type Diagnostic, isError, type Report, reportIn, TrifoldError } from '../diagnostics/diagnostic.ts';
import type { Page } from '../site/model.ts';
import { checkMath, checkSidebar, checkThemeFiles } from './check-theme.ts';
import { openProject, type Project, type ProjectOptions } from './project.ts';
import { type LinkedSite, readSite } from './read-site.ts';
import type { Steps } from './steps.ts';

export interface CheckOptions extends ProjectOptions {
  /** Whether warnings about the content stop the build. */
  strict?: boolean;
}

export interface CheckedSite extends LinkedSite {
  project: Project;
  /** Each page's content, with its links resolved. */
  trees: ReadonlyMap<Page, Root>;
  /** Warnings and notices. */
  diagnostics: Diagnostic[];
}

/**
 * Reads a project, and throws a `TrifoldError` with everything that is wrong with it, if anything is.
 *
 * @param checkUsage A further check of the options, whose errors are reported with the rest.
 */
export async function checkSite(
  options: CheckOptions,
  steps: Steps,
  checkUsage?: (project: Project, report: Report) => void,
): Promise<CheckedSite> {
  const diagnostics: Diagnostic[] = [];
  const report: Report = (diagnostic) => diagnostics.push(diagnostic);

  const project = await steps.run('config', () => openProject(options, report));
  if (!project) throw new TrifoldError('usage', diagnostics);
  checkUsage?.(project, report);
  const reportConfig = reportIn(project.configFile ?? project.root, report);
  await checkThemeFiles(project, reportConfig);
  const isUsageWrong = diagnostics.some(isError);

  const linked = await readSite(project, steps, report);
  const trees = await steps.run(
    'link',
    () => new Map(linked.site.index.pages.map((page) => [page, linked.link(page, report)])),
  );
  checkSidebar(project, linked.site, reportConfig);
  await checkMath(project, trees, report);
  const distinct = condense(diagnostics);
  if (isUsageWrong) throw new TrifoldError('usage', distinct);
  if (distinct.some(({ severity }) => severity === 'error' || (options.strict && severity === 'warning'))) {
    throw new TrifoldError('content', distinct);
  }
  return { ...linked, project, trees, diagnostics: distinct };
}
