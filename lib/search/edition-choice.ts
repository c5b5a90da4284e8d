import type { Api } from '../formats/api/schemas.ts';
import { Refusal } from '../limits/refusal.ts';

export interface EditionChoice {
  language?: string;
  version?: string;
}

/** The prefix of the edition that a client asks for. What it leaves out is the default language or the current version. */
export function prefixFor(site: Api['Index'], { language, version }: EditionChoice): string {
  const editions = site.editions ?? [{ language: site.language, version: site.version, path: '/' }];
  const { languages, versions } = choicesOf(site);
  const tag = language ? closestTag(language, languages) : site.language;
  if (tag === undefined) throw new Refusal(400, `The site is not in "${language}". It is in: ${languages.join(', ')}.`);
  const name = version || site.version;
  const found = editions.find((edition) => edition.language === tag && edition.version === name);
  if (!found) throw new Refusal(400, `The site has no version "${version}". It has: ${versions.join(', ') || 'none'}.`);
  return found.path.replace(/^\/$/, '');
}

/** The default language and the current version come first. */
export function choicesOf(site: Api['Index']): { languages: string[]; versions: string[] } {
  const editions = site.editions ?? [site];
  return {
    languages: [...new Set(editions.map(({ language }) => language))],
    versions: [...new Set(editions.flatMap(({ version }) => version ?? []))],
  };
}

/** `fr-CA` is served by `fr`, and `pt` by `pt-BR`, if there is nothing closer. */
function closestTag(asked: string, tags: readonly string[]): string | undefined {
  const wanted = asked.toLowerCase().replaceAll('_', '-');
  const primary = (tag: string): string => tag.toLowerCase().replace(/-.*/s, '');
  return (
    tags.find((tag) => tag.toLowerCase() === wanted) ??
    tags.find((tag) => tag.toLowerCase() === primary(wanted)) ??
    tags.find((tag) => primary(tag) === primary(wanted))
  );
}
