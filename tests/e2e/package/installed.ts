import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { checkout, commit, folderWith, writeFiles } from '../../support/folders.ts';
import { freePort, listening, start } from '../../support/processes.ts';

export const example = path.join(checkout, 'examples/next-app');

/** Next must not call home, and npm must not take the checkout, whose script runs the tests, for the project. */
const env = {
  NEXT_TELEMETRY_DISABLED: '1',
  NO_COLOR: '1',
  npm_config_local_prefix: undefined,
  npm_config_prefer_offline: 'true',
  npm_config_audit: 'false',
  npm_config_fund: 'false',
  npm_config_update_notifier: 'false',
};

/** Runs a program, and fails with its output unless it succeeds. */
export async function run(cwd: string, command: string, ...args: string[]) {
  const result = await start(command, args, cwd, env).ended;
  if (result.status !== 0) throw new Error(`${command} ${args.join(' ')}\n${result.stdout}${result.stderr}`);
  return result;
}

export function once<T>(make: () => Promise<T>) {
  let made: Promise<T>;
  return () => (made ??= make());
}

/** The working tree as a repository of its own, and the tarball that it packs into. */
export const packed = once(async () => {
  const repository = folderWith();
  const listing = execFileSync('git', ['ls-files', '-coz', '--exclude-standard'], { cwd: checkout, encoding: 'utf8' });
  for (const name of listing.split('\0').filter((name) => name && existsSync(path.join(checkout, name)))) {
    cpSync(path.join(checkout, name), path.join(repository, name));
  }
  commit(repository);
  symlinkSync(path.join(checkout, 'node_modules'), path.join(repository, 'node_modules'), 'junction');
  const folder = folderWith();
  const [report] = JSON.parse((await run(repository, 'npm', 'pack', '--json', '--pack-destination', folder)).stdout);
  rmSync(path.join(repository, 'node_modules'));
  return { repository, report, tarball: path.join(folder, report.filename) };
});

export function emptyProject() {
  return path.join(folderWith({ 'my project/package.json': '{ "private": true }\n' }), 'my project');
}

/** An empty project that the tarball was installed into. */
export const installed = once(async () => {
  const project = emptyProject();
  await run(project, 'npm', 'install', '--save-dev', (await packed()).tarball);
  return project;
});

/** The same project, with what the example app depends on. Folders made in it find those packages too. */
export const withAppPackages = once(async () => {
  const project = await installed();
  const { dependencies, devDependencies } = JSON.parse(readFileSync(path.join(example, 'package.json'), 'utf8'));
  const wanted = Object.entries({ ...dependencies, ...devDependencies }).map((entry) => entry.join('@'));
  await run(project, 'npm', 'install', ...wanted);
  return project;
});

/** A copy of the example app, less some of its files and with others. */
export async function exampleApp(files = {}, without: string[] = []) {
  const app = folderWith({}, await withAppPackages());
  cpSync(example, app, { recursive: true });
  // On a CI machine Next warns when this is missing, and the tests allow no warning.
  mkdirSync(path.join(app, '.next/cache'), { recursive: true });
  for (const name of without) rmSync(path.join(app, name), { recursive: true });
  writeFiles(app, files);
  return app;
}

const binaries = { next: 'next/dist/bin/next', tsc: 'typescript/bin/tsc', trifold: 'trifold/dist/cli/bin.mjs' };

export async function binary(name: keyof typeof binaries) {
  return path.join(await installed(), 'node_modules', binaries[name]);
}

export async function runBinary(cwd: string, name: keyof typeof binaries, ...args: string[]) {
  return run(cwd, process.execPath, await binary(name), ...args);
}

/** Starts a script that listens on the port that it is given last. */
export async function startServer(cwd: string, script: string, ...args: string[]) {
  const port = await freePort();
  const place = { ...env, PORT: String(port), HOSTNAME: '127.0.0.1' };
  return listening(start(process.execPath, [script, ...args, '--port', String(port)], cwd, place), port);
}

export async function startNext(app: string, command: 'dev' | 'start') {
  return startServer(app, await binary('next'), command, '--hostname', '127.0.0.1');
}

/** The code samples of a page of the manual, by the file name in their title. Each must have one. */
export function samplesOf(name: string): Record<string, string> {
  const text = readFileSync(path.join(checkout, 'content/docs', name), 'utf8');
  const blocks = [...text.matchAll(/^```(?:tsx?|js|json)\b(?: title="(.+?)")?\n(.*?)^```/gms)];
  if (blocks.length === 0 || blocks.some(([, title]) => !title)) throw new Error(`${name} has no sample to run.`);
  return Object.fromEntries(blocks.map(([, title, code]) => [title, code]));
}
