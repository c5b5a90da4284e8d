import type { NextConfig } from 'next';
import { openStore } from '../store/store.ts';
import { acceptRewrites, siteRedirects } from './rewrites.ts';

function commonConfig(storeFolder: string): NextConfig {
  return {
    env: { TRIFOLD_STORE: storeFolder },
    // The type checker is a step of its own, not a part of every site's build.
    typescript: { ignoreBuildErrors: true },
    poweredByHeader: false,
    skipTrailingSlashRedirect: true,
  };
}

/** Plain data. An export drops rewrites and headers, so `trifold serve` or the host negotiates instead. */
export function exportConfig(storeFolder: string, cpus: number): NextConfig {
  const common = commonConfig(storeFolder);
  return {
    ...common,
    output: 'export',
    env: { ...common.env, TRIFOLD_STAGED: '1' },
    // A handler may have to wait for every body of a large site.
    staticPageGenerationTimeout: 24 * 60 * 60,
    // The compiled app runs once and is thrown away.
    experimental: {
      cpus,
      turbopackMinify: false,
      turbopackSourceMaps: false,
      turbopackFileSystemCacheForBuild: false,
    },
  };
}

/** For `next build && next start`. */
export function serverConfig(storeFolder: string): NextConfig {
  const store = openStore(storeFolder);
  return {
    ...commonConfig(storeFolder),
    rewrites: () => acceptRewrites(store),
    redirects: () => siteRedirects(store),
  };
}
