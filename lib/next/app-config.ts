import type { NextConfig } from 'next';
import type { AppRules } from './app-rules.ts';

/**
 * An app's config with a site's rules added. The app's own rewrites and redirects come first, and so win.
 *
 * @param store The store's folder from the working directory, with forward slashes, so that the app can be moved.
 */
export function mergeConfig(app: NextConfig, store: string, rules: AppRules): NextConfig {
  const merged = { ...app, env: { ...app.env, TRIFOLD_STORE: store } };
  // An export has no server, and Next warns of any rule that needs one.
  if (app.output === 'export') return merged;

  const traced = app.outputFileTracingIncludes;
  return {
    ...merged,
    outputFileTracingIncludes: { ...traced, '/**': [...(traced?.['/**'] ?? []), `${store}/**`] },
    async rewrites() {
      const given = (await app.rewrites?.()) ?? [];
      const { beforeFiles = [], afterFiles = [], fallback = [] } = Array.isArray(given) ? { afterFiles: given } : given;
      return {
        beforeFiles: [...beforeFiles, ...rules.beforeFiles],
        afterFiles: [...afterFiles, ...rules.afterFiles],
        fallback,
      };
    },
    redirects: async () => [...((await app.redirects?.()) ?? []), ...rules.redirects],
    // Of headers the last wins, and these keep caches safe.
    headers: async () => [...((await app.headers?.()) ?? []), ...rules.headers],
  };
}
