import { Worker, type WorkerOptions } from 'node:worker_threads';

/** Starts one of Trifold's modules in a thread. In a checkout it is TypeScript, and the thread needs a loader of its own. */
export function startThread(module: URL, options: WorkerOptions): Worker {
  if (!module.pathname.endsWith('.ts')) return new Worker(module, options);
  const [loader, settings] = [import.meta.resolve('tsx/esm/api'), new URL('../../tsconfig.json', import.meta.url)];
  const code = `import(${JSON.stringify(loader)}).then(({ register }) => {
    register({ tsconfig: require('node:url').fileURLToPath(${JSON.stringify(settings)}) });
    return import(${JSON.stringify(module)});
  })`;
  return new Worker(code, { ...options, eval: true });
}
