import { mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { sha256 } from '../source/digest.ts';

/** Stores content under its hash, and returns the path of the file. */
export function writeObject(folder: string, content: string | Uint8Array): string {
  const file = path.join(folder, 'objects', sha256(content));
  mkdirSync(path.dirname(file), { recursive: true });
  writeFileSync(file, content);
  return file;
}
