import type { Diagnostic } from '../diagnostics/diagnostic.ts';
import type { Site } from '../site/site.ts';
import { type CheckOptions, checkSite } from './check.ts';
import { OnDemandSite } from './on-demand.ts';
import { createRenderer } from './renderer.ts';
import { Steps } from './steps.ts';

/** Checks a site as a build does, and gives its files without writing them. */
export async function openSite(
  options: CheckOptions,
): Promise<{ site: Site; files: OnDemandSite; diagnostics: Diagnostic[] }> {
  const checked = await checkSite(options, new Steps());
  // Its diagnostics have been gathered already.
  const files = new OnDemandSite(checked, await createRenderer(checked.project), (page) =>
    checked.link(page, () => {}),
  );
  return { site: checked.site, files, diagnostics: checked.diagnostics };
}
