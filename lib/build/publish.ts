import { constants, copyFileSync, existsSync, mkdirSync, readdirSync, renameSync, statSync } from 'node:fs';
import path from 'node:path';
import { type Report, systemCodeOf } from '../diagnostics/diagnostic.ts';
import { manifestFile } from '../http/export-manifest.ts';
import { exportedName } from '../next/route-names.ts';
import { isInside } from '../source/find.ts';
import type { Store } from '../store/store.ts';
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

/** Gathers the new site beside the old one, then swaps the two. Until then the old one is untouched. */
export async function publish(store: Store, exported: string, out: string): Promise<void> {
  mkdirSync(path.dirname(out), { recursive: true });
  // A rename cannot cross file systems.
  const sameDevice = statSync(exported).dev === statSync(path.dirname(out)).dev;
  const parent = path.dirname(sameDevice ? exported : out);

  await inWorkspace(parent, `.${path.basename(out)}.trifold-`, (workspace) => {
    const [next, previous] = [path.join(workspace, 'next'), path.join(workspace, 'previous')];
    const place = (file: string): string => {
      mkdirSync(path.dirname(path.join(next, file)), { recursive: true });
      return path.join(next, file);
    };
    const transfer = sameDevice ? renameSync : copyFileSync;
    for (const file of store.files.keys()) transfer(path.join(exported, exportedName(file)), place(file));
    for (const [file, source] of store.copies) copyFileSync(source, place(file), constants.COPYFILE_FICLONE);

    const hadPrevious = moveIfThere(out, previous);
    try {
      renameSync(next, out);
    } catch (error) {
      if (hadPrevious) renameSync(previous, out);
      throw error;
    }
    // The output may be a checkout of the branch that a host serves.
    moveIfThere(path.join(previous, '.git'), path.join(out, '.git'));
  });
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
