import { z } from 'zod';
import { ownFolder } from './urls.ts';

/** Marks a folder as an export, and holds what serving it needs beyond the files themselves. */
export const manifestFile = `${ownFolder}/export.json`;

/** Raised when an older release could no longer serve an export correctly. Later releases read every earlier format. */
export const exportFormat = 1;

export const urlSchemeSchema = z.object({
  origin: z.url(),
  basePath: z.string(),
  trailingSlash: z.boolean(),
  bareHome: z.boolean().optional(),
});

/** `from` is a page path; `to` is an href. */
export const redirectSchema = z.object({ from: z.string(), to: z.string() });
export type Redirect = z.infer<typeof redirectSchema>;

/** Hosts' rules quote a prefix and a language as they are, so neither may hold anything that needs escaping. */
const editionSchema = z.object({
  prefix: z.string().regex(/^(?:\/[\w~-][\w.~-]*)*$/),
  language: z
    .string()
    .regex(/^[a-z\d-]+$/i)
    .optional(),
  llmsFile: z.string(),
});

/** It names no pages: anyone can fetch it, and unlisted pages must stay unlisted. */
export const exportManifestSchema = z.object({
  format: z.literal(exportFormat),
  scheme: urlSchemeSchema,
  llmsFile: z.string(),
  redirects: z.array(redirectSchema),
  /** Languages and versions. Hosts' rules grow with this list. */
  editions: z.array(editionSchema).optional(),
  /** For the HTML of pages, the 404 page included. The files of `public/` get none. */
  contentSecurityPolicy: z.string().optional(),
});
export type ExportManifest = z.infer<typeof exportManifestSchema>;
