import { CommanderError } from 'commander';
import { exitStatus } from './failure.ts';
import { program } from './program.ts';

try {
  await program.parseAsync();
} catch (error) {
  if (!(error instanceof CommanderError)) throw error;
  // Commander has printed the message already.
  process.exitCode = error.exitCode === 0 ? 0 : exitStatus.usage;
}
