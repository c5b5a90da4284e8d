import { z } from 'zod';

/** The names of the theme's files in the export. */
export const themeAssetsSchema = z.object({ stylesheet: z.string() });
export type ThemeAssets = z.infer<typeof themeAssetsSchema>;
