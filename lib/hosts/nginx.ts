import { createHash } from 'node:crypto';
import {
  allowedMethods,
  corsHeaders,
  type HeaderFields,
  immutable,
  preflightHeaders,
  revalidate,
  securityHeaders,
} from '../http/headers.ts';
import { hashedFolder, ownFolder } from '../http/urls.ts';
import { type FileTypes, fileTypes, htmlPattern, textTypes } from './file-types.ts';
import { generatedNote, type Host, type HostedSite, limitError } from './host.ts';
import { block, lines } from './lines.ts';
import { linkTemplate } from './link-header.ts';
import {
  acceptRules,
  bytePattern,
  decodedBase,
  editionRules,
  htmlSuffix,
  malformedPattern,
  rawBasePattern,
  unequalVariants,
  unservedPattern,
  variantExtension,
  variantSuffix,
} from './server-rules.ts';

/** nginx reads its configuration through a buffer of 4,096 bytes, which must hold each parameter whole. */
const longestParameter = 4000;

/** An internal location. Only a location can choose a content type by anything but the extension. */
const send = `/${ownFolder}/send/`;

interface Maps {
  accept: string;
  moved: string;
}

export const nginx: Host = (site, report) => {
  // Maps are global, and one nginx may serve several sites.
  const id = createHash('sha256')
    .update(site.scheme.origin + site.scheme.basePath)
    .digest('hex')
    .slice(0, 8);
  const maps = { accept: `$trifold_${id}_accept`, moved: `$trifold_${id}_moved` };
  const moves = site.redirects.map(({ from, to }) => {
    const pattern = `"~^${bytePattern(decodedBase(site) + from)}/?$"`;
    if (Math.max(pattern.length, to.length) > longestParameter) {
      report(limitError(`The redirect from ${from} is too long for nginx.`, 'Remove it from "redirect_from".'));
    }
    // A plain key would match in any case, and a long one would need a larger map_hash_bucket_size.
    return `${pattern} "${to}";`;
  });
  if ((site.contentSecurityPolicy ?? '').length > longestParameter) {
    report(limitError('The content security policy is too long for nginx.', 'Set a shorter "contentSecurityPolicy".'));
  }
  const http = lines(
    `# ${generatedNote} Include it in http {}.`,
    block(
      `map $http_accept ${maps.accept}`,
      'default .html;',
      acceptRules.map(({ pattern, extension }) => `"~*${pattern}" ${extension};`),
    ),
    block(`map $uri ${maps.moved}`, 'default "";', moves),
    '',
  );
  return {
    files: { 'http.conf': http, 'server.conf': serverConf(site, maps) },
    inExport: unequalVariants(site),
    steps: [
      'Copy the export and this folder to the server.',
      'Include `http.conf` in `http {}`.',
      'Include `server.conf` in your `server {}`, and set its `root` to the export.',
      'Run `nginx -t && nginx -s reload`.',
    ],
  };
};

function quoted(text: string): string {
  return `"${text.replace(/["\\]/g, '\\$&').replaceAll('\n', '\\n')}"`;
}

function variableOf(header: string): string {
  return `$trifold_${header.toLowerCase().split('-').slice(-2).join('_')}`;
}

function setHeaders(headers: HeaderFields): string[] {
  return Object.entries(headers).map(([name, value]) => `set ${variableOf(name)} ${quoted(value)};`);
}

function when(condition: string, ...body: (string | string[] | false)[]): string {
  return block(`if (${condition})`, body);
}

function serverConf(site: HostedSite, maps: Maps): string {
  const { basePath } = site.scheme;
  const types = fileTypes(site);
  const headers = { ...securityHeaders, ...corsHeaders, ...preflightHeaders };
  const names = [
    ...Object.keys(headers),
    'Cache-Control',
    'Vary',
    'Link',
    'Content-Language',
    'Content-Security-Policy',
  ];
  return lines(
    `# ${generatedNote} Include it in a server {} whose root is the export.`,
    '',
    "# An add_header in a location would drop the server's own. These are empty, so not sent, outside the site.",
    'uninitialized_variable_warn off;',
    names.map((name) => `add_header ${name} ${variableOf(name)} always;`),
    '',
    basePath !== '' && [
      '# The rest of the server, unless you give it a "location /".',
      block('location ""', 'absolute_redirect off;', when('$uri = /', `return 307 "${basePath}/";`), 'return 404;'),
      block(
        `location = ${quoted(decodedBase(site))}`,
        'absolute_redirect off;',
        `return 308 "${basePath}/$is_args$args";`,
      ),
      '',
    ],
    block(
      `location ^~ ${quoted(`${decodedBase(site)}/`)}`,
      reading(site),
      '',
      routing(site, maps),
      '',
      answering(site, types),
    ),
    '',
    sendLocation(types),
    '',
  );
}

/** Sets a variable to the one group of a pattern. The group is given a name, as nginx escapes numbered ones. */
function capture(subject: string, pattern: string, variable: string, prefix = ''): string {
  const named = pattern.replace(/\((?!\?)/, '(?<trifold_match>');
  return when(`${subject} ~ "${named}"`, `set ${variable} ${prefix}$trifold_match;`);
}

function reading(site: HostedSite): string {
  return lines(
    'absolute_redirect off;',
    `error_page 404 ${send};`,
    setHeaders({ ...securityHeaders, ...corsHeaders, 'Cache-Control': revalidate, Vary: 'Accept, Accept-Encoding' }),
    when('$request_method = OPTIONS', setHeaders(preflightHeaders), 'return 204;'),
    when('$request_method !~ "^(?:GET|HEAD)$"', setHeaders({ Allow: allowedMethods }), 'return 405;'),
    '',
    '# The path as it was sent, and decoded, both without the base.',
    capture('$request_uri', '^([^?]*)', '$trifold_raw'),
    when(`$trifold_raw ~* "${malformedPattern}"`, 'return 400;'),
    capture('$uri', `^${bytePattern(decodedBase(site))}(/.*)`, '$trifold_path'),
    when('$trifold_raw ~ //', 'set $trifold_path //;'),
    when(`$trifold_path ~ "${unservedPattern}|^/index/?$"`, `set $trifold_path ${send}none;`),
    capture('$trifold_raw', `^${rawBasePattern(site)}(.*?)/?$`, '$trifold_raw'),
    capture('$trifold_path', '^(.*?)/?$', '$trifold_stem'),
    when('$trifold_path = /', 'set $trifold_stem /index;'),
  );
}

/** Sets `$trifold_file`, or redirects. An `if` has no "and", so `$trifold_route` joins the verdict and the path. */
function routing(site: HostedSite, maps: Maps): string {
  const { basePath, trailingSlash } = site.scheme;
  const redirect = (to: string): string => `return 308 "${to}$is_args$args";`;
  const addSlash = redirect(`${basePath}$trifold_raw/`);
  const unvaried = setHeaders({ Vary: 'Accept-Encoding' });
  return lines(
    '# A URL that names a file is never negotiated.',
    when(
      '-f $document_root$trifold_path',
      'set $trifold_file $trifold_path;',
      'set $trifold_raw_file $trifold_raw;',
      unvaried,
    ),
    capture('$trifold_file', `^(.+?)${variantSuffix(site)}$`, '$trifold_stem'),
    capture('$trifold_raw_file', `^(.+?)${variantSuffix(site)}$`, '$trifold_raw'),
    '',
    '# The language or version that the path lies in.',
    editionRules(site).map(({ pattern, prefix, language, llmsFile }) => {
      const settings = [
        `set $trifold_edition "${prefix}";`,
        `set $trifold_llms "${llmsFile}";`,
        ...setHeaders({ 'Content-Language': language }),
      ];
      return prefix === '' ? settings : when(`$trifold_stem ~ "${pattern}"`, settings);
    }),
    '',
    '# A page has all three variants, and only a page has a Link header.',
    `set $trifold_html $trifold_stem${htmlSuffix(site)};`,
    setHeaders({ Link: linkTemplate(site.scheme, { path: '$trifold_raw', llmsFile: '$trifold_llms' }) }),
    when(
      '$trifold_stem = /index',
      'set $trifold_html /index.html;',
      setHeaders({ Link: linkTemplate(site.scheme, { llmsFile: '$trifold_llms' }) }),
    ),
    ['$trifold_html', '$trifold_stem.md', '$trifold_stem.json'].map((file) =>
      when(`!-f $document_root${file}`, setHeaders({ Link: '' })),
    ),
    'set $trifold_route other;',
    when('$trifold_link', 'set $trifold_route page:$trifold_path;'),
    when('$trifold_file', 'set $trifold_route file;'),
    trailingSlash
      ? when('$trifold_route ~ "^page:.*[^/]$"', addSlash)
      : when('$trifold_route ~ "^page:.+/$"', redirect(`${basePath}$trifold_raw`)),
    when(
      '$trifold_route ~ ^page:',
      `set $trifold_file $trifold_stem${maps.accept};`,
      `set $trifold_route ${maps.accept};`,
    ),
    when('$trifold_route = .html', 'set $trifold_file $trifold_html;'),
    '',
    '# Moved pages, then folders with an index of their own, then 404.',
    when('$trifold_route = other', `set $trifold_moved ${maps.moved};`, 'set $trifold_index $trifold_stem/index.html;'),
    when('$trifold_moved', redirect('$trifold_moved')),
    when(
      '-f $document_root$trifold_index',
      'set $trifold_route folder:$trifold_path;',
      'set $trifold_file $trifold_index;',
      unvaried,
    ),
    when('$trifold_route ~ "^folder:.*[^/]$"', addSlash),
    when(
      '$trifold_route = other',
      'set $trifold_route missing:$trifold_path;',
      `set $trifold_file $trifold_edition/404${maps.accept};`,
    ),
    capture('$trifold_route', `^missing:.*(${variantExtension})$`, '$trifold_file', '$trifold_edition/404'),
  );
}

function answering(site: HostedSite, types: FileTypes): string {
  const policy = setHeaders({ 'Content-Security-Policy': site.contentSecurityPolicy ?? '' });
  const noCors = Object.fromEntries(Object.keys(corsHeaders).map((name) => [name, '']));
  const names = types.byName.map(([name]) => bytePattern(name)).join('|');
  return lines(
    when(`$trifold_file ~ ^/${hashedFolder}/`, setHeaders({ 'Cache-Control': immutable })),
    when(`$trifold_file ~* "${htmlPattern(types)}"`, setHeaders(noCors), policy),
    when('$trifold_route ~ ^missing:', 'return 404;'),
    when(
      '$trifold_link = ""',
      setHeaders({ 'Content-Language': '', 'Content-Security-Policy': '' }),
      'set $trifold_other $trifold_file;',
    ),
    capture('$trifold_other', `/(${names})$`, '$trifold_name'),
    `rewrite ^ ${send}$trifold_name last;`,
  );
}

function sendLocation(types: FileTypes): string {
  // A longer type would not fit the default hash bucket. It goes uncompressed, and carries its own charset.
  const text = textTypes(types).filter((type) => type.length <= 40);
  const bare = (type: string): string =>
    type.replace(/^([^;]*); charset=utf-8$/, (whole, name) => (text.includes(name) ? name : whole));
  // HTML is always included, and nginx warns if it is named.
  const listed = text.filter((type) => type !== 'text/html').join(' ');
  const sendFile = 'rewrite ^ $trifold_file break;';
  return block(
    `location ^~ ${send}`,
    'internal;',
    block(
      'types',
      types.byExtension.map(([extension, type]) => `${quoted(bare(type))} ${extension};`),
    ),
    `default_type ${types.unknown};`,
    'charset utf-8;',
    `charset_types ${listed};`,
    'gzip on;',
    'gzip_proxied any;',
    `gzip_types ${listed};`,
    '# Vary is sent as one field: before 1.23, a caching nginx reads only the last.',
    'gzip_vary off;',
    'expires off;',
    sendFile,
    types.byName.map(([name, type]) =>
      block(`location = ${send}${name}`, 'types {}', `default_type ${quoted(bare(type))};`, sendFile),
    ),
  );
}
