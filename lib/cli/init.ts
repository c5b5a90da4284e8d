import { appendFileSync, existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { z } from 'zod';
import { messageOf, usageError } from '../diagnostics/diagnostic.ts';
import { configNames, isPageName } from '../source/file-name.ts';
import { starterConfig, starterIgnores, starterPages, starterScripts } from './starter.ts';

export interface InitResult {
  /** What happened to each file or folder, by its name in the project. */
  changes: { action: 'created' | 'extended' | 'kept'; name: string }[];
  /** The script that starts the preview, unless every name for it was taken. */
  devScript?: string;
  /** Whether Trifold has yet to be installed in the project. */
  needsInstall: boolean;
}

const table = z.record(z.string(), z.string()).optional();
const manifestSchema = z.looseObject({ scripts: table, dependencies: table, devDependencies: table });

/**
 * Makes a folder a Trifold project. It adds to `package.json` and `.gitignore`, and touches no other file that exists.
 *
 * @param source Where a package manager gets Trifold, if the project does not list it yet.
 */
export function init(folder: string, source: string, today: string): InitResult {
  checkFolder(folder);
  const at = (name: string): string => path.join(folder, name);
  const textOf = (name: string): string | undefined =>
    existsSync(at(name)) ? readFileSync(at(name), 'utf8') : undefined;
  // First, so that a damaged package.json stops it before anything is written.
  const manifest = extendManifest(at('package.json'), textOf('package.json'), source);

  const changes: InitResult['changes'] = [];
  const create = (name: string, text: string): void => {
    mkdirSync(path.dirname(at(name)), { recursive: true });
    writeFileSync(at(name), text, { flag: 'wx' });
    changes.push({ action: 'created', name });
  };
  const keep = (name: string): void => void changes.push({ action: 'kept', name });

  // Sample pages would be published among the author's own, and a new `content/` would hide `docs/`.
  const ownContent = ['content', 'docs'].find((name) => hasPages(at(name)));
  if (ownContent) keep(`${ownContent}/`);
  else {
    const pages = Object.entries(starterPages(today));
    for (const [name] of pages) checkFolder(path.dirname(at(`content/${name}`)));
    for (const [name, text] of pages) create(`content/${name}`, text);
  }

  const places = [...configNames, ...configNames.map((name) => `${ownContent ?? 'content'}/${name}`)];
  const ownConfig = places.find((name) => existsSync(at(name)));
  if (ownConfig) keep(ownConfig);
  else create('trifold.config.ts', starterConfig);

  const extend = (name: string, isNeeded: boolean, text: string, write: (file: string, text: string) => void): void => {
    if (!existsSync(at(name))) create(name, text);
    else if (!isNeeded) keep(name);
    else {
      write(at(name), text);
      changes.push({ action: 'extended', name });
    }
  };
  extend('package.json', manifest.isChanged, manifest.text, writeFileSync);
  const rules = missingRules(textOf('.gitignore') ?? '');
  extend('.gitignore', rules !== '', rules, appendFileSync);

  return { changes, devScript: manifest.devScript, needsInstall: !existsSync(at('node_modules/trifold')) };
}

/** A folder need not exist, but no file may be in its way. */
function checkFolder(folder: string): void {
  let nearest = folder;
  while (!existsSync(nearest) && nearest !== path.dirname(nearest)) nearest = path.dirname(nearest);
  if (statSync(nearest).isDirectory()) return;
  const hint = 'Move it, or name another folder for the project. Nothing has been written.';
  throw usageError({ code: 'missing-folder', file: nearest, message: 'This is a file, not a folder.', hint });
}

function hasPages(folder: string): boolean {
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return false;
  return readdirSync(folder, { recursive: true, encoding: 'utf8' }).some(isPageName);
}

function extendManifest(
  file: string,
  text = '{\n  "private": true\n}\n',
  source: string,
): { text: string; isChanged: boolean; devScript?: string } {
  let original: object;
  let manifest: z.infer<typeof manifestSchema>;
  try {
    original = JSON.parse(text.replace(/^\uFEFF/, ''));
    manifest = manifestSchema.parse(original);
  } catch (error) {
    const reason = error instanceof z.ZodError ? z.prettifyError(error) : messageOf(error);
    const hint = 'Mend it, and run "trifold init" again. Nothing has been written.';
    throw usageError({ code: 'invalid-package-json', file, message: `This file cannot be read: ${reason}`, hint });
  }

  const scripts = { ...manifest.scripts };
  // The three names go together: beside an app's own `build`, a bare `dev` would seem to be the app's.
  const isFree = (name: string, command: string): boolean => (scripts[name] ?? command).startsWith(command);
  const prefix = Object.entries(starterScripts).every(([name, command]) => isFree(name, command)) ? '' : 'docs:';
  for (const [name, command] of Object.entries(starterScripts)) scripts[prefix + name] ??= command;

  const isListed = manifest.dependencies?.trifold ?? manifest.devDependencies?.trifold;
  const dependency = isListed ? {} : { devDependencies: { ...manifest.devDependencies, trifold: source } };
  const extended = { ...original, scripts, ...dependency };
  const json = `${JSON.stringify(extended, null, /^[ \t]+/m.exec(text)?.[0] ?? 2)}\n`;
  return {
    text: text.includes('\r\n') ? json.replaceAll('\n', '\r\n') : json,
    isChanged: JSON.stringify(extended) !== JSON.stringify(original),
    devScript: isFree(`${prefix}dev`, starterScripts.dev) ? `${prefix}dev` : undefined,
  };
}

/** What to append to a `.gitignore`. */
function missingRules(text: string): string {
  const present = new Set(text.split('\n').map((line) => line.trim().replace(/^\/|\/$/g, '')));
  const rules = starterIgnores.filter((name) => !present.has(name)).map((name) => `/${name}/\n`);
  return rules.length === 0 ? '' : (/[^\n]$/.test(text) ? '\n' : '') + rules.join('');
}
