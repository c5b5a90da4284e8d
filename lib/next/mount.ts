import type { NextConfig } from 'next';
import { z } from 'zod';
import { type Report, usageError } from '../diagnostics/diagnostic.ts';
import { didYouMean, nearest } from '../diagnostics/suggest.ts';
import type { UrlScheme } from '../http/urls.ts';

export interface TrifoldOptions {
  /** The content folder, from the working directory. Defaults to `content`, else `docs`. */
  dir?: string;
  /** Where the site is in the app, such as `/docs`. Defaults to the path of the site URL, less the app's `basePath`. */
  prefix?: string;
  /** Where the app is published. It beats `TRIFOLD_SITE_URL` and the config file. */
  siteUrl?: string;
  /** Whether warnings about the content stop `next build`. */
  strict?: boolean;
  /** Set this if pages of the app's own render the HTML. It is where `siteRoute` is mounted instead, such as `/files`. */
  filesPrefix?: string;
}

const prefix = z.string().regex(/^(?:(?:\/[\w~-][\w.~-]*)+|\/)$/, {
  error: 'Expected a path such as "/docs": ASCII letters, digits and "._~-", with no slash at the end',
});
const optionsSchema = z.strictObject({
  dir: z.string().optional(),
  prefix: prefix.transform((path) => path.replace(/\/$/, '')).optional(),
  siteUrl: z.string().optional(),
  strict: z.boolean().optional(),
  filesPrefix: prefix.optional(),
}) satisfies z.ZodType<TrifoldOptions>;

export const optionNames = Object.keys(optionsSchema.shape);

/** Throws a `TrifoldError` if the options are wrong, or cannot work with the app's config. */
export function checkOptions(given: unknown, app: NextConfig): TrifoldOptions {
  const { data: options, error } = optionsSchema.safeParse(given);
  const refuse = (message: string, hint: string): Error => usageError({ code: 'invalid-option', message, hint });
  if (!options) {
    const [issue] = error.issues;
    if (issue?.code !== 'unrecognized_keys') {
      throw refuse(
        `withTrifold cannot take this value for "${issue?.path.join('.') || 'options'}".`,
        `${issue?.message}.`,
      );
    }
    const [key = ''] = issue.keys;
    const hint = didYouMean(nearest(key, optionNames), `The options are ${optionNames.join(', ')}.`);
    throw refuse(`"${key}" is not an option of withTrifold.`, hint);
  }
  if (options.filesPrefix !== undefined && app.output === 'export') {
    throw refuse(
      '"filesPrefix" needs rewrites, which an export drops.',
      'Let Trifold render the HTML, or remove output: "export" from the Next config.',
    );
  }
  return options;
}

/** The URLs of a site within an app, which decides the slash form and the start of the base path. */
export function schemeWithin(app: NextConfig, options: TrifoldOptions, given: UrlScheme, report: Report): UrlScheme {
  const appBase = app.basePath ?? '';
  const isWithin = `${given.basePath}/`.startsWith(`${appBase}/`);
  const prefix = options.prefix ?? (isWithin ? given.basePath.slice(appBase.length) : '');
  const basePath = appBase + prefix;
  const refuse = (message: string, hint: string): void =>
    report({ severity: 'error', code: 'invalid-option', message, hint });

  if (!['', appBase, basePath].includes(given.basePath)) {
    refuse(
      `The site URL has the path ${given.basePath}, but in this app the site is at ${basePath || '/'}.`,
      `Make the site URL ${given.origin}: the app's "basePath" and the option "prefix" are added to it.`,
    );
  }
  const { filesPrefix } = options;
  if (filesPrefix === '/' || (filesPrefix && prefix && `${filesPrefix}/`.startsWith(`${prefix}/`))) {
    refuse(
      `"filesPrefix" is ${filesPrefix}, among the site's own URLs.`,
      'Give it a path of its own, such as "/files".',
    );
  }
  const trailingSlash = app.trailingSlash ?? false;
  // In an export the home page is a folder's index, which hosts serve with the slash.
  return { origin: given.origin, basePath, trailingSlash, bareHome: !trailingSlash && app.output !== 'export' };
}
