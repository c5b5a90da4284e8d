import type { ReactElement } from 'react';
import { fileHref, ownFolder, pageHref } from '../../http/urls.ts';
import type { Site } from '../../site/site.ts';
import { accentShades, pageColours } from '../../theme/accent.ts';
import { iconNames, initialOf, type ThemeAssets } from '../../theme/assets.ts';
import { toJson } from '../api/page-json.ts';
import type { GeneratedFile, Publication } from '../publication.ts';
import { type Brand, brandOf, drawWithLogo, mark } from './drawing.tsx';

const appIcons = [192, 512].map((size) => ({ size, name: `${ownFolder}/icons/${size}.png` }));

export function iconFiles(site: Site): GeneratedFile[] {
  const brand = brandOf(site);
  const tiles = [{ name: iconNames.touch, size: 180 }, ...appIcons];
  return [
    { name: iconNames.svg, render: svgIcon },
    { name: iconNames.ico, inputs: brand, render: ({ theme }) => icoIcon(brand, theme) },
    ...tiles.map(
      ({ name, size }): GeneratedFile => ({ name, inputs: brand, render: ({ theme }) => tile(brand, theme, size) }),
    ),
    { name: iconNames.manifest, render: () => toJson(webManifest(site)) },
  ];
}

function svgIcon({ site, theme }: Publication): string {
  const content = theme.icon
    ? `<image width="32" height="32" href="${theme.icon}"/>`
    : `<rect width="32" height="32" rx="8" fill="${accentShades(site.index.settings.accent).light}"/>` +
      `<text x="16" y="23" fill="#fff" font-family="Helvetica,Arial,sans-serif" font-size="20" font-weight="700" text-anchor="middle">${initialOf(site.index.title)}</text>`;
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 32 32">${content}</svg>\n`;
}

/** An ICO file may hold a PNG as it is, after a header and one directory entry. */
async function icoIcon(brand: Brand, theme: ThemeAssets): Promise<Uint8Array<ArrayBuffer>> {
  const size = 32;
  const png = await drawWithLogo(theme.icon, (logo) => mark(brand, logo, size, 8), size, size);
  const header = Buffer.from([0, 0, 1, 0, 1, 0, size, size, 0, 0, 1, 0, 32, 0, 0, 0, 0, 0, 22, 0, 0, 0]);
  header.writeUInt32LE(png.length, 14);
  return new Uint8Array([...header, ...png]);
}

/** Phones round the corners themselves, and show black through whatever is transparent. */
function tile(brand: Brand, theme: ThemeAssets, size: number): Promise<Uint8Array<ArrayBuffer>> {
  const centred = { display: 'flex', alignItems: 'center', justifyContent: 'center' };
  const picture = (logo: string | undefined): ReactElement => (
    <div style={{ ...centred, width: size, height: size, background: '#fff' }}>
      {mark(brand, logo, logo ? Math.round(size * 0.72) : size, 0)}
    </div>
  );
  return drawWithLogo(theme.icon, picture, size, size);
}

function webManifest(site: Site): object {
  const { title, description, language, scheme } = site.index;
  return {
    name: title,
    description: description || undefined,
    lang: language,
    start_url: pageHref(scheme, '/'),
    scope: pageHref(scheme, '/'),
    display: 'minimal-ui',
    background_color: pageColours.light,
    theme_color: pageColours.light,
    icons: appIcons.map(({ name, size }) => ({
      src: fileHref(scheme, site.generated(name)),
      sizes: `${size}x${size}`,
      type: 'image/png',
    })),
  };
}
