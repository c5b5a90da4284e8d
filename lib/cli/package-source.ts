import { readFileSync } from 'node:fs';
import path from 'node:path';
import { z } from 'zod';

const listed = z.object({ trifold: z.string().optional() }).optional();
const manifestSchema = z.object({ dependencies: listed, devDependencies: listed });

/**
 * How to depend on this very copy of Trifold, which may have come from a checkout, a tarball or a git URL.
 * A bare version would fetch whatever a registry has under the name.
 */
export function packageSource(packageFolder: string, version: string): string {
  const [project = '', inside] = packageFolder.split(`${path.sep}node_modules${path.sep}`);
  const local = (file: string): string => `file:${path.resolve(project, file).replaceAll(path.sep, '/')}`;
  if (inside === undefined) return local('.');
  try {
    // npx, too, records what it installed.
    const manifest = manifestSchema.parse(JSON.parse(readFileSync(path.join(project, 'package.json'), 'utf8')));
    const source = manifest.dependencies?.trifold ?? manifest.devDependencies?.trifold ?? `^${version}`;
    return source.startsWith('file:') ? local(source.slice('file:'.length)) : source;
  } catch {
    // A global install has no manifest above it.
    return `^${version}`;
  }
}
