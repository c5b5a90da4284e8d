import { readFileSync } from 'node:fs';
import path from 'node:path';
import Ajv from 'ajv';
import { describe, expect, test } from 'vitest';
import { folderWith, writeFiles } from '../../support/folders.ts';
import { installed, run, runBinary, samplesOf, withAppPackages } from './installed.ts';

describe("the manual's samples", () => {
  test('of the library and the config are well typed, and run', async () => {
    const folder = folderWith({}, await withAppPackages());
    await runBinary(folder, 'trifold', 'init');
    const samples = samplesOf('library.md');
    const compilerOptions = { strict: true, module: 'nodenext', target: 'es2023', types: ['node'], outDir: 'compiled' };
    writeFiles(folder, {
      ...samples,
      'starter.ts': readFileSync(path.join(folder, 'trifold.config.ts')),
      'trifold.config.ts': samplesOf('install.md')['trifold.config.ts'],
      'typo.mts': 'import { defineConfig } from "trifold";\n// @ts-expect-error\ndefineConfig({ titel: "A" });',
      'tsconfig.json': JSON.stringify({ compilerOptions }),
    });
    await runBinary(folder, 'tsc');

    const printed = {};
    for (const name of Object.keys(samples)) {
      printed[name] = (await run(folder, process.execPath, `compiled/${name.replace(/ts$/, 'js')}`)).stdout;
    }
    expect(printed).toEqual({
      'query.mts': expect.stringMatching(/^Hello, world https:\S+hello-world\n\[ 'Add a page'.*\n# Getting started\n/s),
      'build.mts': `4 pages in ${path.join(folder, 'out')}\n`,
      'serve.mts': '200 text/markdown; charset=utf-8\n',
      'negotiate.mts': 'markdown undefined\n',
    });
    expect(readFileSync(path.join(folder, 'out/llms.txt'), 'utf8')).toMatch(/^# Example docs\n/);
  });

  test('of a JSON config name a schema that describes every key', async () => {
    const project = await installed();
    const text = samplesOf('install.md')['trifold.config.json'];
    const config = JSON.parse(text);
    const schema = JSON.parse(readFileSync(path.join(project, config.$schema), 'utf8'));
    const isValid = new Ajv({ validateFormats: false, strictTuples: false }).compile(schema);
    expect([config, { titel: 'A' }, { feedLimit: 0 }].map((value) => isValid(value))).toEqual([true, false, false]);
    expect(Object.keys(schema.properties).filter((key) => !schema.properties[key].description)).toEqual([]);

    const types = readFileSync(path.join(project, 'node_modules/trifold/dist/config/schema.d.ts'), 'utf8');
    expect(types).toContain(`/** ${schema.properties.siteUrl.description} */\n    siteUrl:`);
    await runBinary(folderWith({ 'trifold.config.json': text, 'a.md': '# A' }), 'trifold', 'check', '--strict');
  });
});
