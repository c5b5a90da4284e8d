import fc from 'fast-check';
import { afterAll } from 'vitest';
import { removeFolders } from './folders.ts';

// Diagnostics are printed differently there.
delete process.env.GITHUB_ACTIONS;

// Property tests are repeatable. Set SEED and RUNS to search further.
fc.configureGlobal({ seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 200) });

delete process.env.TRIFOLD_SITE_URL;
afterAll(removeFolders);
