import { InvalidArgumentError, Option } from 'commander';

export function portOption(): Option {
  return new Option('--port <number>', 'the port to listen on; 0 takes a free one').default(3000).argParser((text) => {
    if (/^\d+$/.test(text) && Number(text) < 65536) return Number(text);
    throw new InvalidArgumentError('Expected a number from 0 to 65535.');
  });
}

/** Resolves on the first signal to stop. A second one ends the process at once, as usual. */
export function untilStopped(): Promise<void> {
  return new Promise((resolve) => {
    const stop = (): void => {
      process.off('SIGINT', stop).off('SIGTERM', stop);
      resolve();
    };
    process.on('SIGINT', stop).on('SIGTERM', stop);
  });
}
