// Times cold builds. Usage: npm run bench -- [folder] [runs]
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { z } from 'zod';
import { cli, type Measurement, machine, measure, median, nextDocs } from './measure.ts';

const resultSchema = z.object({ pages: z.number(), timings: z.record(z.string(), z.number()) });
const [folder = nextDocs, count = '3'] = process.argv.slice(2);

const runs: (Measurement & z.infer<typeof resultSchema>)[] = [];
for (let run = 0; run < Number(count); run++) {
  const cwd = mkdtempSync(path.join(tmpdir(), 'trifold-bench-'));
  try {
    const measured = await measure(process.execPath, [cli, 'build', path.resolve(folder), '--json'], cwd);
    runs.push({ ...measured, ...resultSchema.parse(JSON.parse(measured.stdout)) });
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}

const row = (name: string, value: string): void => console.log(`${name.padEnd(28)}${value.padStart(10)}`);
console.log(`Cold build of ${runs[0]?.pages} pages, median of ${runs.length}, on ${machine()}\n`);
for (const step of Object.keys(runs[0]?.timings ?? {})) {
  row(`  ${step}`, `${(median(runs.map(({ timings }) => timings[step] ?? 0)) / 1000).toFixed(2)} s`);
}
row('Whole command', `${median(runs.map(({ seconds }) => seconds)).toFixed(2)} s`);
row('Peak memory, all processes', `${Math.round(median(runs.map(({ megabytes }) => megabytes)))} MB`);
