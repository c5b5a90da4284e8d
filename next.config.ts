import { createJiti } from 'jiti';
import type { NextConfig } from 'next';
import type * as Checkout from './lib/build/next-server.ts';

process.env.NEXT_TELEMETRY_DISABLED = '1';

/** `next build && next start` publishes `content/`, and negotiates through the Accept rewrites of `lib/next/rewrites.ts`. */
export default async function config(phase: string): Promise<NextConfig> {
  // Next's own loader for this file cannot follow imports into JSX.
  const jiti = createJiti(import.meta.url, { jsx: { runtime: 'automatic' } });
  const { prepareServer } = await jiti.import<typeof Checkout>('./lib/build/next-server.ts');
  return prepareServer(phase);
}
