import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { constants, setPriority } from 'node:os';

export interface ChildOptions {
  /** Without them, the command is a line for the shell. */
  args?: readonly string[];
  env: NodeJS.ProcessEnv;
  /** Milliseconds. */
  timeout: number;
  signal: AbortSignal;
}

/** Between asking a process to end and making it. */
const gracePeriod = 2000;
const hasGroups = process.platform !== 'win32';

/** Runs a command with its output on stderr, and rejects unless it succeeds. Ending it ends what it started, too. */
export async function runChild(command: string, { args, env, timeout, signal }: ChildOptions): Promise<void> {
  const child = spawn(command, args ?? [], { shell: !args, env, stdio: ['ignore', 2, 2], detached: hasGroups });
  const exited = once(child, 'exit');
  const whileAlive = (act: (pid: number) => void): void => {
    try {
      if (child.pid) act(child.pid);
    } catch {
      // It has ended already.
    }
  };
  const send = (name: NodeJS.Signals): void => whileAlive((pid) => process.kill(hasGroups ? -pid : pid, name));
  // Readers come first.
  whileAlive((pid) => setPriority(pid, constants.priority.PRIORITY_BELOW_NORMAL));

  let endedFor: string | undefined;
  const timers = [setTimeout(() => end(`It took longer than ${timeout / 1000} s.`), timeout)];
  const stop = (): void => end('The server is stopping.');
  function end(reason: string): void {
    endedFor ??= reason;
    send('SIGTERM');
    timers.push(setTimeout(() => send('SIGKILL'), gracePeriod));
  }

  signal.addEventListener('abort', stop);
  try {
    await exited;
  } finally {
    signal.removeEventListener('abort', stop);
    timers.forEach(clearTimeout);
    if (endedFor) send('SIGKILL');
  }
  if (endedFor) throw new Error(endedFor);
  if (child.exitCode !== 0) throw new Error(`It ended with ${child.signalCode ?? `status ${child.exitCode}`}.`);
}
