import type { ReactElement } from 'react';
import type { Site } from '../../site/site.ts';
import { accentShades } from '../../theme/accent.ts';
import { initialOf } from '../../theme/assets.ts';

/**
 * The characters of the font that comes with `next/og`. For any other it would fetch a font or an emoji
 * from the web, so no other may reach it.
 */
export const drawable =
  /^[ -~\u00A0-\u00AC\u00AE-\u0113\u0116-\u012B\u012E-\u0137\u0139-\u013E\u0141-\u0148\u0150-\u017E\u01A0\u01A1\u01AF\u01B0\u0218-\u021B\u0400-\u045F\u0490\u0491\u1EA0-\u1EF9–—‘’‚“”„•…‹›€™←→]*$/;

/** All that a picture shows of the site. */
export interface Brand {
  title: string;
  accent: string;
  address: string;
}

export function brandOf({ index: { title, settings, scheme } }: Site): Brand {
  return { title, accent: settings.accent, address: new URL(scheme.origin).host + scheme.basePath };
}

export async function drawPng(picture: ReactElement, width: number, height: number): Promise<Uint8Array<ArrayBuffer>> {
  const { ImageResponse } = await import('next/og.js');
  return new Uint8Array(await new ImageResponse(picture, { width, height }).arrayBuffer());
}

/** Draws with the logo, or without it if it is an SVG that a browser shows and `next/og` cannot read. */
export function drawWithLogo(
  logo: string | undefined,
  picture: (logo: string | undefined) => ReactElement,
  width: number,
  height: number,
): Promise<Uint8Array<ArrayBuffer>> {
  const plain = (): Promise<Uint8Array<ArrayBuffer>> => drawPng(picture(undefined), width, height);
  return logo ? drawPng(picture(logo), width, height).catch(plain) : plain();
}

/** The logo if it can serve as an icon, else the site's initial on its colour. */
export function mark(brand: Brand, logo: string | undefined, size: number, radius: number): ReactElement {
  // biome-ignore lint/a11y/useAltText: it is drawn into a picture.
  if (logo) return <img src={logo} width={size} height={size} style={{ objectFit: 'contain' }} />;
  const initial = initialOf(brand.title);
  const style = {
    display: 'flex',
    alignItems: 'center',
    justifyContent: 'center',
    width: size,
    height: size,
    borderRadius: radius,
    background: accentShades(brand.accent).light,
    color: '#fff',
    fontSize: size * 0.62,
    // The font has one weight.
    WebkitTextStroke: `${size / 32}px #fff`,
  };
  return <div style={style}>{drawable.test(initial) ? initial : '•'}</div>;
}
