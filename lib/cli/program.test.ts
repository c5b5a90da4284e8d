import { expect, test } from 'vitest';
import manifest from '../../package.json' with { type: 'json' };
import { folderWith } from '../../tests/support/folders.ts';
import { trifold } from '../../tests/support/processes.ts';
import { program } from './program.ts';

test.each([program, ...program.commands].map((command) => [command.name(), command]))(
  'the help of %s has an example, and says what each flag is for',
  (name, command) => {
    let help = '';
    const output = { ...command.configureOutput() };
    command.configureOutput({ writeOut: (text) => (help += text) }).outputHelp();
    command.configureOutput(output);
    expect(help).toMatch(new RegExp(`xamples?:\\n.*${command === program ? '' : 'trifold '}${name}\\b`));
    expect([...command.options, ...command.registeredArguments].filter(({ description }) => !description)).toEqual([]);
  },
);

test('--version prints the version alone', async () => {
  expect(await trifold(['--version'], folderWith())).toEqual({
    status: 0,
    stdout: `${manifest.version}\n`,
    stderr: '',
  });
});
