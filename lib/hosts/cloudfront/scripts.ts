import { revalidate } from '../../http/headers.ts';
import { contentTypeOf } from '../../http/media-types.ts';
import { falseFeeds, fileTypes } from '../file-types.ts';
import { generatedNote, type HostedSite, projectName } from '../host.ts';
import { lines } from '../lines.ts';
import { decodedBase } from '../server-rules.ts';

const opening = ['#!/bin/sh', `# ${generatedNote}`, 'set -eu', 'cd "$(dirname "$0")"'];

function quoted(text: string): string {
  return `'${text.replaceAll("'", "'\\''")}'`;
}

export function deployScript(site: HostedSite): string {
  return lines(
    opening,
    `stack=\${STACK:-${projectName(site)}}`,
    'output() {',
    `\taws cloudformation describe-stacks --stack-name "$stack" --output text --query "Stacks[0].Outputs[?OutputKey=='$1'].OutputValue"`,
    '}',
    'aws cloudformation deploy --stack-name "$stack" --template-file template.json --no-fail-on-empty-changeset "$@"',
    'sh ./upload.sh "$(output Bucket)"',
    'echo "The site is at https://$(output Domain)"',
    '',
  );
}

/** The AWS CLI guesses no charset and often no Markdown, so each type is uploaded by itself. */
export function uploadScript(site: HostedSite): string {
  const { byName, byExtension, unknown } = fileTypes(site);
  const literal = (name: string): string => name.replace(/[*?[]/g, '[$&]');
  const anyCase = (text: string): string => text.replace(/[a-z]/g, (char) => `[${char}${char.toUpperCase()}]`);
  const filters = (flag: string, globs: readonly string[]): string[] =>
    globs.map((glob) => `--${flag} ${quoted(glob)}`);
  const named = (name: string): string[] => [name, `*/${name}`];

  const ofPages = falseFeeds(site).map(literal);
  const names = byName.flatMap(([name]) => named(name));
  const globOf = (extension: string): string => `*.${anyCase(extension)}`;
  const used = byExtension.filter(([extension]) =>
    [...site.files.keys()].some((file) => file.toLowerCase().endsWith(`.${extension}`)),
  );
  const upload = (type: string, include: readonly string[], exclude: readonly string[]): string =>
    ['upload', quoted(type), ...filters('include', include), ...filters('exclude', exclude)].join(' ');
  const isHtml = ([extension]: [string, string]): number => Number(extension === 'html');
  return lines(
    opening,
    `site=${quoted(`../../${site.outName}`)}`,
    `target="s3://\${1:?Name the bucket.}"${quoted(`${decodedBase(site)}/`)}`,
    '',
    '# The last filter that matches a file decides.',
    'upload() {',
    '\ttype=$1',
    '\tshift',
    `\taws s3 cp "$site" "$target" --recursive --only-show-errors --content-type "$type" --cache-control ${quoted(revalidate)} \\`,
    `\t\t--exclude '*' "$@" --exclude '.git/*' --exclude '.htaccess'`,
    '}',
    upload(unknown, ['*'], [...names, ...used.map(([extension]) => globOf(extension))]),
    byName.map(([name, type]) => upload(type, named(name), ofPages)),
    ofPages.length > 0 && upload(contentTypeOf('.json'), ofPages, []),
    '# HTML goes last, so that all it refers to is there.',
    used
      .sort((a, b) => isHtml(a) - isHtml(b))
      .map(([extension, type]) =>
        upload(
          type,
          [globOf(extension)],
          names.filter((name) => name.endsWith(`.${extension}`)),
        ),
      ),
    '',
    '# Everything is up to date by now, so this only deletes what the site no longer has.',
    `aws s3 sync "$site" "$target" --delete --size-only --only-show-errors --exclude '.git/*' --exclude '.htaccess'`,
    '',
  );
}
