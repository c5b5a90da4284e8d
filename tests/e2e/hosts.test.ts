import { projectWith } from '../support/compile.ts';
import { builtForHosts, conformance } from '../support/hosts/conformance.ts';
import { exportForHosts, oddSite } from '../support/hosts/sites.ts';

const contentSecurityPolicy = "default-src 'self'; img-src * data:; report-uri /a%20b";

conformance('a site at the root', () => builtForHosts(projectWith(oddSite())));

const prefixes = ['/v1.0', '/fr', '/fr/v1.0'];
const editions = ['', ...prefixes].map((prefix) => ({
  prefix,
  language: prefix.startsWith('/fr') ? 'fr-CA' : prefix === '' ? 'en' : undefined,
  llmsFile: `${prefix}/llms.txt`.slice(1),
}));
const editionFiles = Object.fromEntries(
  prefixes.flatMap((prefix) => [
    [`${prefix}/index.md`, `# Home of ${prefix}`],
    [`${prefix}/été.md`, `# A page of ${prefix}`],
    ...['html', 'md', 'json'].map((extension) => [
      `public${prefix}/404.${extension}`,
      `"No ${extension} in ${prefix}"`,
    ]),
  ]),
);

for (const [title, config] of Object.entries({
  'editions, a base path and trailing slashes': { siteUrl: 'https://example.org/p/docs', trailingSlash: true },
  'editions and a base path that needs encoding': { siteUrl: 'https://example.org/my docs.é' },
})) {
  const files = { ...oddSite(), ...editionFiles, 'french.md': '# Not in /fr', 'v1x0.md': '# Not in /v1.0' };
  conformance(title, () => exportForHosts(projectWith(files, config), { editions, contentSecurityPolicy }));
}
