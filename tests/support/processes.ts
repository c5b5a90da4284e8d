import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { type IncomingHttpHeaders, request } from 'node:http';
import { createServer } from 'node:net';
import path from 'node:path';
import { checkout } from './folders.ts';

export const cli = path.join(checkout, 'lib/cli/checkout.mjs');

/** Starts a program, and gathers what it prints. */
export function start(command: string, args: string[], cwd: string, env: object = {}) {
  const child = spawn(command, args, {
    cwd,
    env: { ...process.env, NODE_ENV: undefined, ...env },
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const printed = { stdout: '', stderr: '' };
  child.stdout.on('data', (chunk) => (printed.stdout += chunk));
  child.stderr.on('data', (chunk) => (printed.stderr += chunk));
  const ended = once(child, 'close').then(([status]) => ({ status, ...printed }));
  return {
    child,
    printed,
    ended,
    stop(signal: NodeJS.Signals = 'SIGTERM') {
      child.kill(signal);
      return ended;
    },
  };
}

export function trifold(args: string[], cwd: string, env: object = {}) {
  return start(process.execPath, [cli, ...args], cwd, env).ended;
}

/** Builds a project, and fails with its output if the build does. */
export async function built(cwd: string, args: string[] = [], env: object = {}) {
  const result = await trifold(['build', ...args], cwd, env);
  if (result.status !== 0) throw new Error(result.stderr);
  return result;
}

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** Waits until a started program answers on a loopback port. */
export async function listening(running: ReturnType<typeof start>, port: number) {
  const url = `http://127.0.0.1:${port}`;
  for (let tries = 0; !(await get(url, '/').catch(() => undefined)); tries++) {
    if (running.child.exitCode !== null || tries > 600) {
      running.child.kill();
      throw new Error(`The server did not start.\n${running.printed.stderr}`);
    }
    await new Promise((resolve) => setTimeout(resolve, 100));
  }
  return { ...running, url, port };
}

export async function served(cwd: string, port?: number) {
  const chosen = port ?? (await freePort());
  return listening(start(process.execPath, [cli, 'serve', '--port', String(chosen)], cwd), chosen);
}

/** Sends just these headers and this very path, which `fetch` would add to and tidy. */
export function get(origin: string, target: string, headers: object = {}, method = 'GET') {
  const given = Object.fromEntries(Object.entries(headers).filter(([, value]) => value != null));
  return new Promise<{ status: number; headers: IncomingHttpHeaders; bytes: Buffer; text: string }>(
    (resolve, reject) => {
      const sent = request(origin, { path: target, headers: given, method }, (response) => {
        response.toArray().then((chunks) => {
          const bytes = Buffer.concat(chunks);
          resolve({ status: response.statusCode, headers: response.headers, bytes, text: bytes.toString() });
        }, reject);
      });
      sent.on('error', reject).end();
    },
  );
}

/** The fields that an answer varies by, in lower case. */
export function varyOf({ headers }: { headers: IncomingHttpHeaders }) {
  return String(headers.vary)
    .toLowerCase()
    .split(/\s*,\s*/);
}
