import { z } from 'zod';
import { hostNames } from './host-names.ts';

/** The keys that say where a site is deployed. */
export const hostKeys = {
  /** The hosts to write configuration for. `--host` takes the place of this list. */
  hosts: z.array(z.enum(hostNames)).default([]),
  /** The Cloudflare Workers plan, which decides how many files a site may have. */
  cloudflarePlan: z.enum(['free', 'paid']).default('free'),
};
