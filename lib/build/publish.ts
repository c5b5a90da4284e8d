import { constants, copyFileSync, existsSync, mkdirSync, readdirSync, renameSync, statSync } from 'node:fs';
import path from 'node:path';
import type { HostName } from '../config/host-names.ts';
import { type Report, systemCodeOf } from '../diagnostics/diagnostic.ts';
import { manifestFile } from '../http/export-manifest.ts';
import { exportedName } from '../next/route-names.ts';
import { isInside } from '../source/find.ts';
import type { Store } from '../store/store.ts';
import { type Deployment, deployFolder, writeHosts } from './deploy.ts';
import type { Project } from './project.ts';
import { inWorkspace } from './workspace.ts';

/** A build replaces its output folder whole, so that folder must hold nothing else of the user's. */
export function checkOut({ out, root, cacheDir }: Project, report: Report): void {
  const refuse = (message: string): void =>
    report({
      severity: 'error',
      code: 'unsafe-out',
      file: out,
      message,
      hint: 'Give --out a new or empty folder: a build replaces all that is in it.',
    });
  if (isInside(out, root)) refuse('The output folder holds the content.');
  else if (isInside(out, cacheDir)) refuse('The output folder holds the cache.');
  else if (!existsSync(out)) return;
  else if (!statSync(out).isDirectory()) refuse('This is a file, not a folder.');
  else if (!existsSync(path.join(out, manifestFile)) && readdirSync(out).some((name) => name !== '.git')) {
    refuse('This folder is not empty, and Trifold did not write it.');
  }
}

/** Gathers the new site and its hosts' files beside the old ones, then swaps them. Until then the old are untouched. */
export async function publish(
  store: Store,
  exported: string,
  project: Project,
  hosts: readonly HostName[],
  report: Report,
): Promise<Deployment[]> {
  const { out } = project;
  mkdirSync(path.dirname(out), { recursive: true });
  // A rename cannot cross file systems.
  const sameDevice = statSync(exported).dev === statSync(path.dirname(out)).dev;
  const parent = path.dirname(sameDevice ? exported : out);

  return inWorkspace(parent, `.${path.basename(out)}.trifold-`, async (workspace) => {
    const next = path.join(workspace, 'next');
    const place = (file: string): string => {
      mkdirSync(path.dirname(path.join(next, file)), { recursive: true });
      return path.join(next, file);
    };
    const transfer = sameDevice ? renameSync : copyFileSync;
    for (const file of store.files.keys()) transfer(path.join(exported, exportedName(file)), place(file));
    for (const [file, source] of store.copies) copyFileSync(source, place(file), constants.COPYFILE_FICLONE);

    const written = await writeHosts(hosts, { project, exported: next, parent: workspace }, report);
    swap([
      // The output may be a checkout of the branch that a host serves.
      { next, target: out, keeps: ['.git'] },
      ...written.map(({ name, folder, keeps }) => ({ next: folder, target: deployFolder(project, name), keeps })),
    ]);
    return hosts.map((name) => ({ name, folder: deployFolder(project, name) }));
  });
}

/** Puts each folder in the place of its target, or none if one fails. What a target `keeps` moves to its successor. */
function swap(folders: readonly { next: string; target: string; keeps: readonly string[] }[]): void {
  const done: [from: string, to: string][] = [];
  const move = (from: string, to: string): void => {
    if (moveIfThere(from, to)) done.unshift([from, to]);
  };
  try {
    for (const { next, target, keeps } of folders) {
      const previous = `${next}.previous`;
      mkdirSync(path.dirname(target), { recursive: true });
      move(target, previous);
      renameSync(next, target);
      done.unshift([next, target]);
      for (const name of keeps) move(path.join(previous, name), path.join(target, name));
    }
  } catch (error) {
    for (const [from, to] of done) renameSync(to, from);
    throw error;
  }
}

function moveIfThere(from: string, to: string): boolean {
  try {
    renameSync(from, to);
    return true;
  } catch (error) {
    if (systemCodeOf(error) === 'ENOENT') return false;
    throw error;
  }
}
