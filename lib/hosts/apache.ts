import {
  allowedMethods,
  corsHeaders,
  type HeaderFields,
  immutable,
  preflightHeaders,
  revalidate,
  securityHeaders,
} from '../http/headers.ts';
import { contentTypeOf } from '../http/media-types.ts';
import { hashedFolder, ownFolder } from '../http/urls.ts';
import { fileTypes, htmlPattern, textTypes } from './file-types.ts';
import { generatedNote, type Host, type HostedSite, limitError } from './host.ts';
import { lines } from './lines.ts';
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

/** Apache reads no longer line from an .htaccess file. */
const longestLine = 8190;

export const apache: Host = (site, report) => {
  const htaccess = lines(
    `# ${generatedNote} It needs AllowOverride All, mod_rewrite and mod_headers.`,
    '',
    'Options -MultiViews -Indexes',
    '<IfModule mod_dir.c>',
    '\tDirectorySlash Off',
    '\tDirectoryIndex disabled',
    '</IfModule>',
    '# A page called "install.php" is no script.',
    'SetHandler default-handler',
    'RewriteEngine On',
    'RewriteOptions AllowNoSlash',
    '',
    reading(site),
    '',
    routing(site),
    '',
    answering(site),
    '',
  );
  const long = htaccess.split('\n').find((line) => line.length > longestLine);
  if (long) {
    const hint = 'Shorten the longest path in "redirect_from", or remove it.';
    report(limitError(`A rule is too long for an .htaccess file: ${long.slice(0, 80)}…`, hint));
  }
  return {
    files: {},
    inExport: { ...unequalVariants(site), '.htaccess': htaccess },
    steps: [
      'Turn on `mod_rewrite` and `mod_headers`, and set `AllowOverride All` for the folder that will hold the site.',
      'Copy the export there, with its hidden `.htaccess` file.',
    ],
  };
};

function get(name: string): string {
  return `%{ENV:TRIFOLD_${name}}`;
}

function when(subject: string, pattern: string, flags?: string): string {
  return `RewriteCond "${subject}" "${pattern}"${flags ? ` [${flags}]` : ''}`;
}

function set(values: Record<string, string>, ...flags: string[]): string {
  const settings = Object.entries(values).map(([name, value]) => `E=TRIFOLD_${name}:${value}`);
  return `RewriteRule ^ - [${[...settings, ...flags].join(',')}]`;
}

/** In a substitution, `%2` would be a back-reference. */
function href(text: string): string {
  return text.replaceAll('%', '\\%');
}

function redirect(to: string, status = 308): string {
  return `RewriteRule ^ ${to} [R=${status},NE,END]`;
}

/** What the headers depend on. Apache renames each variable when it goes on to the chosen file. */
const carried = ['ROUTE', 'RAW', 'STEM', 'PAGE', 'FILE', 'LLMS', 'LANGUAGE'];

function reading(site: HostedSite): string {
  const { basePath } = site.scheme;
  const base = bytePattern(decodedBase(site));
  return lines(
    '# The second pass, for the file that the first one chose.',
    when('%{ENV:REDIRECT_TRIFOLD_ROUTE}', '.'),
    set(Object.fromEntries(carried.map((name) => [name, `%{ENV:REDIRECT_TRIFOLD_${name}}`])), 'END'),
    '',
    basePath !== '' && [
      when('%{REQUEST_URI}', '^/$'),
      redirect(`${href(basePath)}/`, 307),
      when('%{REQUEST_URI}', `^${base}$`),
      redirect(`${href(basePath)}/`),
      when('%{REQUEST_URI}', `!^${base}/`),
      set({ ROUTE: 'missing', FILE: '404.html' }, 'R=404', 'END'),
      '',
    ],
    when('%{REQUEST_METHOD}', '^OPTIONS$'),
    'RewriteRule ^ - [R=204,E=TRIFOLD_PREFLIGHT:1,END]',
    when('%{REQUEST_METHOD}', '!^(?:GET|HEAD)$'),
    'RewriteRule ^ - [R=405,E=TRIFOLD_REFUSED:1,END]',
    '',
    "# Where this folder is, on the disk and in the URL. It may be the server's root, or lie at the base path.",
    when('%{REQUEST_FILENAME}%{PATH_INFO}//$1', '^(.*)/(.*)//\\2$'),
    'RewriteRule ^(.*)$ - [E=TRIFOLD_ROOT:%1]',
    basePath !== '' && [
      when('%{REQUEST_URI}//$1', `^${base}/(.*)//\\1$`),
      `RewriteRule ^(.*)$ - [E=TRIFOLD_MOUNT:${href(basePath)}]`,
    ],
    '',
    '# The path as it was sent, and decoded, both without the base.',
    when('%{THE_REQUEST}', '^[A-Z]+ (?:https?://[^/]+)?([^? ]*)'),
    set({ RAW: '%1', ROUTE: 'other', VARIANT: '.html', HTML: htmlSuffix(site) }),
    when(get('RAW'), malformedPattern, 'NC'),
    'RewriteRule ^ - [R=400,END]',
    when('%{REQUEST_URI}', `^${base}((.*?)/?)$`),
    set({ PATH: '%1', STEM: '%2' }),
    when(get('RAW'), '//', 'OR'),
    when(get('PATH'), `${unservedPattern}|^/index/?$`),
    set({ PATH: `/${ownFolder}/none`, STEM: `/${ownFolder}/none` }),
    when(get('RAW'), `^${rawBasePattern(site)}(.*?)/?$`),
    set({ RAW: '%1' }),
    when(get('PATH'), '^/$'),
    set({ RAW: '/index', STEM: '/index' }),
  );
}

/** Sets `FILE` to the raw name of the file to send, or redirects. */
function routing(site: HostedSite): string {
  const base = href(site.scheme.basePath);
  const stemOf = `^(.+?)${variantSuffix(site)}$`;
  const exists = (file: string): string => when(get('ROOT') + file, '-f');
  const routed = (route: string): string => when(get('ROUTE'), `=${route}`);
  const addSlash = [when(get('PATH'), '[^/]$'), redirect(`${base}${get('RAW')}/`)];
  const send = `RewriteRule ^ ${get('MOUNT')}${get('FILE')} [NE,DPI,L]`;
  return lines(
    '# A URL that names a file is never negotiated.',
    exists(get('PATH')),
    set({ ROUTE: 'file', FILE: get('RAW') }),
    ['STEM', 'RAW'].map((name) => [routed('file'), when(get(name), stemOf), set({ [name]: '%1' })]),
    '',
    '# The first pattern that matches Accept decides, and skips the rest.',
    routed('file'),
    `RewriteRule ^ - [S=${acceptRules.length}]`,
    acceptRules.map(({ pattern, extension }, index) => [
      when('%{HTTP:Accept}', pattern, 'NC'),
      set({ VARIANT: extension }, `S=${acceptRules.length - index - 1}`),
    ]),
    '',
    '# The language or version that the path lies in.',
    editionRules(site).map(({ pattern, prefix, language, llmsFile }) => [
      prefix !== '' && when(get('STEM'), pattern),
      set({ EDITION: prefix, LANGUAGE: language, LLMS: href(llmsFile) }),
    ]),
    '',
    '# A page has all three variants.',
    when(get('STEM'), '=/index'),
    set({ HTML: '.html' }),
    [get('HTML'), '.md', '.json'].map((suffix) => exists(get('STEM') + suffix)),
    set({ PAGE: 'yes' }),
    routed('other'),
    when(get('PAGE'), '=yes'),
    set({ ROUTE: 'page', FILE: get('RAW') + get('VARIANT') }),
    routed('page'),
    site.scheme.trailingSlash ? addSlash : [when(get('PATH'), './$'), redirect(base + get('RAW'))],
    routed('page'),
    when(get('VARIANT'), '=.html'),
    set({ FILE: get('RAW') + get('HTML') }),
    routed('page'),
    send,
    routed('file'),
    when(get('MOUNT'), base === '' ? '^$' : '.'),
    'RewriteRule ^ - [END]',
    routed('file'),
    send,
    '',
    '# Moved pages, then folders with an index of their own, then 404.',
    site.redirects.map(({ from, to }) => [when(get('STEM'), `^${bytePattern(from)}$`), redirect(href(to))]),
    exists(`${get('STEM')}/index.html`),
    set({ ROUTE: 'folder', FILE: `${get('RAW')}/index.html` }),
    routed('folder'),
    addSlash,
    routed('folder'),
    send,
    when(get('PATH'), `(${variantExtension})$`),
    set({ VARIANT: '%1' }),
    when(`${get('MOUNT')}${get('EDITION')}/404${get('VARIANT')}`, '^/(.*)'),
    set({ ROUTE: 'missing', FILE: '%1' }, 'R=404', 'END'),
    // Without a slash of its own in front, it would be taken for a message.
    'ErrorDocument 404 /%{reqenv:TRIFOLD_FILE}',
  );
}

/** Each dotted part of a file's name that could be a language tag. */
function shortEndings({ files }: HostedSite): string[] {
  const endings = [...files.keys()].flatMap(
    (file) => file.toLowerCase().match(/[.][a-z]{1,3}(?:-[a-z]{2})?(?=[.][^/]*$|$)/g) ?? [],
  );
  return [...new Set(endings)].sort();
}

function answering(site: HostedSite): string {
  const types = fileTypes(site);
  const value = (text: string): string => text.replaceAll('%', '%%').replaceAll('"', '\\"');
  const header = (fields: HeaderFields, condition?: string): string[] =>
    Object.entries(fields).map(([name, text]) => `Header always set ${name} "${value(text)}"${only(condition)}`);
  const only = (condition?: string): string => (condition ? ` "expr=${condition}"` : '');
  const variable = (name: string): string => `reqenv('TRIFOLD_${name}')`;
  const isPage = `${variable('PAGE')} == 'yes'`;
  const isHome = `${variable('STEM')} == '/index'`;
  const isHtml = `%{REQUEST_FILENAME} =~ /${htmlPattern(types)}/i`;
  const policy = site.contentSecurityPolicy;
  const isOurs = `(${isPage} || ${variable('ROUTE')} == 'missing')`;
  const link = (path?: string): string =>
    linkTemplate(site.scheme, { path, llmsFile: '%{TRIFOLD_LLMS}e', quote: value });
  const forceType = (pattern: string, type: string): string[] => [
    `<FilesMatch "${pattern}">`,
    `\tForceType "${type.replaceAll('"', '\\"')}"`,
    '</FilesMatch>',
  ];
  return lines(
    `ForceType ${types.unknown}`,
    types.byExtension.map(([extension, type]) => forceType(`(?i)[.]${extension}$`, type)),
    types.byName.map(([name, type]) => forceType(`^${bytePattern(name)}$`, type)),
    `Header set Content-Type "${contentTypeOf('.json')}"${only(`${isPage} && %{REQUEST_FILENAME} =~ /[.]json$/`)}`,
    '# In names like "setup.pl.html" and "all.tar.gz", mod_mime would find a language and an encoding.',
    '<IfModule mod_mime.c>',
    shortEndings(site).map((ending) => [`\tRemoveLanguage ${ending}`, `\tRemoveEncoding ${ending}`]),
    '</IfModule>',
    '',
    header({ ...securityHeaders, 'Cache-Control': revalidate }),
    header({ 'Cache-Control': immutable }, `${variable('FILE')} =~ m#^/${hashedFolder}/#`),
    header(corsHeaders, `!(${isHtml})`),
    header(preflightHeaders, `-n ${variable('PREFLIGHT')}`),
    header({ Allow: allowedMethods }, `-n ${variable('REFUSED')}`),
    `Header always merge Vary Accept${only(`${variable('ROUTE')} != 'file'`)}`,
    `Header always set Link "${link('%{TRIFOLD_RAW}e')}"${only(isPage)}`,
    `Header always set Link "${link()}"${only(isHome)}`,
    `Header always set Content-Language "%{TRIFOLD_LANGUAGE}e"${only(`${isOurs} && -n ${variable('LANGUAGE')}`)}`,
    policy && header({ 'Content-Security-Policy': policy }, `${isHtml} && ${isOurs}`),
    '',
    '<IfModule mod_deflate.c>',
    '\t<IfModule mod_filter.c>',
    `\t\tAddOutputFilterByType DEFLATE ${textTypes(types).join(' ')}`,
    '\t</IfModule>',
    '\t# mod_deflate adds "-gzip" to an ETag, and then does not know it again.',
    `\tRequestHeader edit If-None-Match '^"(.*)-gzip"$' '"$1-gzip", "$1"'`,
    '</IfModule>',
  );
}
