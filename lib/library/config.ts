import type { z } from 'zod';
import type { configSchema } from '../config/schema.ts';

/** What `trifold.config.ts` exports. */
export type Config = z.input<typeof configSchema>;

/** Gives an editor the config's type. It changes nothing. */
export function defineConfig(config: Config): Config {
  return config;
}
