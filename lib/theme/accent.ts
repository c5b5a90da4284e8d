/** The page's background in each theme, as `styles/tokens.css` has it. */
export const pageColours = { light: '#ffffff', dark: '#111318' } as const;

/** More than WCAG's 4.5, since the accent is also text on panels and on tints of itself. */
const leastContrast = { light: 5.8, dark: 8 } as const;

type Rgb = readonly number[];

/** The accent for each theme: the given colour, made only as much darker or lighter as reading needs. */
export function accentShades(accent: string): { light: string; dark: string } {
  const shade = (theme: 'light' | 'dark'): string => {
    for (let step = 0; ; step++) {
      const colour = toHex((theme === 'light' ? darken : lighten)(toRgb(accent), step / 100));
      if (contrast(colour, pageColours[theme]) >= leastContrast[theme]) return colour;
    }
  };
  return { light: shade('light'), dark: shade('dark') };
}

/** WCAG 2's contrast ratio of two hex colours. */
export function contrast(a: string, b: string): number {
  const [x, y] = [luminance(a) + 0.05, luminance(b) + 0.05];
  return Math.max(x / y, y / x);
}

function darken(rgb: Rgb, amount: number): Rgb {
  return rgb.map((channel) => channel * (1 - amount));
}

/** Brightens before it whitens, which keeps the colour vivid. */
function lighten(rgb: Rgb, amount: number): Rgb {
  const gain = Math.min(1 + amount * 3, 255 / Math.max(1, ...rgb));
  return rgb.map((channel) => channel * gain + (255 - channel * gain) * amount);
}

function luminance(hex: string): number {
  const [red = 0, green = 0, blue = 0] = toRgb(hex).map((channel) =>
    channel <= 10 ? channel / 255 / 12.92 : ((channel / 255 + 0.055) / 1.055) ** 2.4,
  );
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}

function toRgb(hex: string): Rgb {
  const digits = hex.length === 4 ? hex.replace(/\w/g, '$&$&') : hex;
  return [1, 3, 5].map((at) => Number.parseInt(digits.slice(at, at + 2), 16));
}

function toHex(rgb: Rgb): string {
  return `#${rgb.map((channel) => Math.round(channel).toString(16).padStart(2, '0')).join('')}`;
}
