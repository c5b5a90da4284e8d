/** Apart from the schema, so that `--help` can list them without loading it. */
export const hostNames = [
  'nginx',
  'caddy',
  'apache',
  'cloudflare',
  'netlify',
  'vercel',
  'cloudfront',
  'github-pages',
] as const;
export type HostName = (typeof hostNames)[number];
