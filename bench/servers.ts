import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';

export interface Server {
  url: string;
  /** Resident memory, now. */
  megabytes(): number;
}

/** Runs Node with these arguments as a server on loopback, for as long as `use` takes. */
export async function withServer<T>(
  argsFor: (port: string) => string[],
  cwd: string,
  use: (server: Server) => Promise<T>,
): Promise<T> {
  const port = await freePort();
  const url = `http://127.0.0.1:${port}`;
  const child = spawn(process.execPath, argsFor(port), { cwd, stdio: ['ignore', 'ignore', 'inherit'] });
  const ended = once(child, 'exit');
  const megabytes = (): number => Number(execFileSync('ps', ['-o', 'rss=', '-p', String(child.pid)])) / 1024;
  try {
    for (let tries = 0; !(await fetch(url, { method: 'HEAD' }).catch(() => undefined)); tries++) {
      if (child.exitCode !== null || tries > 600) throw new Error(`${argsFor(port).join(' ')} did not start.`);
      await sleep(100);
    }
    return await use({ url, megabytes });
  } finally {
    child.kill();
    await ended;
  }
}

async function freePort(): Promise<string> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const address = server.address();
  await once(server.close(), 'close');
  return String(typeof address === 'object' && address?.port);
}
