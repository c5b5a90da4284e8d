import { mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { parentPort, workerData } from 'node:worker_threads';
import { z } from 'zod';

/*
 * A thread that does for a staged app what Next's export does: it asks each route for its static parameters, and
 * writes down what its GET handler answers. A rebuild has no code to compile, and Next takes seconds to start.
 */

const { stage, routes, names } = z
  .object({ stage: z.string(), routes: z.array(z.string()), names: z.set(z.string()) })
  .parse(workerData);

interface Route {
  GET(request: Request, context: { params: Promise<object> }): Promise<Response>;
  generateStaticParams?(): Promise<{ path: string[] }[]>;
}

let done = 0;
for (const file of routes) {
  const route: Route = await import(pathToFileURL(path.join(stage, 'app', file)).href);
  const folder = file
    .split('/')
    .slice(0, -1)
    .filter((part) => !part.startsWith('['))
    .map(decodeURIComponent);
  for (const params of (await route.generateStaticParams?.()) ?? [{ path: [] }]) {
    const name = [...folder, ...params.path].join('/');
    if (!names.has(name)) continue;
    const response = await route.GET(new Request('http://localhost/'), { params: Promise.resolve(params) });
    if (!response.ok) throw new TypeError(`Expected the handler of /${name} to answer 200, not ${response.status}.`);
    const target = path.join(stage, 'out', name);
    mkdirSync(path.dirname(target), { recursive: true });
    writeFileSync(target, Buffer.from(await response.arrayBuffer()));
    parentPort?.postMessage(++done);
  }
}
