import { z } from 'zod';
import { ownFolder } from './urls.ts';

/** Marks a folder as an export, and holds what serving it needs beyond the files themselves. */
export const manifestFile = `${ownFolder}/export.json`;

/** Raised when an older release could no longer serve an export correctly. Later releases read every earlier format. */
export const exportFormat = 1;

export const urlSchemeSchema = z.object({ origin: z.url(), basePath: z.string(), trailingSlash: z.boolean() });

/** `from` is a page path; `to` is an href. */
export const redirectSchema = z.object({ from: z.string(), to: z.string() });
export type Redirect = z.infer<typeof redirectSchema>;

/** It names no pages: anyone can fetch it, and unlisted pages must stay unlisted. */
export const exportManifestSchema = z.object({
  format: z.literal(exportFormat),
  scheme: urlSchemeSchema,
  llmsFile: z.string(),
  redirects: z.array(redirectSchema),
  /** For the HTML of pages, the 404 page included. The files of `public/` get none. */
  contentSecurityPolicy: z.string().optional(),
});
export type ExportManifest = z.infer<typeof exportManifestSchema>;
