// The conformance suite, under `next start`. The export is only there to say what each answer should be.
import { exportProject, projectWith } from '../support/compile.ts';
import { conformance } from '../support/hosts/conformance.ts';
import { nextStart } from '../support/hosts/hosts.ts';
import { oddSite } from '../support/hosts/sites.ts';

for (const [title, config] of Object.entries({
  'a site at the root': {},
  'a site with a base path and trailing slashes': { siteUrl: 'https://example.org/p/docs', trailingSlash: true },
})) {
  conformance(title, () => exportProject(projectWith(oddSite(['c#']), config)), { next: nextStart });
}
