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
import { fileTypes, htmlPattern, textTypes } from './file-types.ts';
import { generatedNote, type Host, type HostedSite } from './host.ts';
import { block, type Lines, lines } from './lines.ts';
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
  variantExtension,
  variantSuffix,
} from './server-rules.ts';

export const caddy: Host = (site) => ({
  files: { 'site.caddy': new Caddyfile(site).write() },
  inExport: unequalVariants(site),
  steps: [
    'Copy the export and this folder to the server.',
    'In your site block, set `root *` to the export, and `import` the file `site.caddy`.',
    'Run `caddy reload`.',
  ],
});

/** Go's patterns match characters, not bytes, so only ASCII is escaped. */
function literal(text: string): string {
  return text.replace(/[\0-\x7f]+/g, bytePattern);
}

function header(fields: HeaderFields): string[] {
  return Object.entries(fields).map(([name, value]) => `header ${name} \`${value}\``);
}

function get(name: string): string {
  return `{vars.trifold_${name}}`;
}

function set(name: string, value: string): string {
  return `vars trifold_${name} "${value}"`;
}

/** A `rewrite` to a whole path would not do: some releases decode it, and others do not. */
function append(ending: string): string {
  return `uri path_regexp /?$ ${ending}`;
}

/** Everything stands in one `route`, where Caddy keeps the order as written. */
class Caddyfile {
  private readonly site: HostedSite;
  private readonly matchers: string[] = [];
  private maps = 0;

  constructor(site: HostedSite) {
    this.site = site;
  }

  write(): string {
    const body = lines(this.reading(), '', this.routing(), '', this.answering());
    const note = `# ${generatedNote} Import it in a site block whose root is the export.`;
    return lines(note, '', this.matchers, '', block('route', body), '');
  }

  private when(matcher: string, ...body: Lines[]): string {
    const name = `@trifold${this.matchers.length + 1}`;
    this.matchers.push(`${name} ${matcher}`);
    return block(`route ${name}`, body);
  }

  private whenSet(name: string, value: string, ...body: Lines[]): string {
    return this.when(`vars trifold_${name} "${value}"`, body);
  }

  /** A map is worked out anew at each use, so its result is kept in a variable. */
  private derive(name: string, subject: string, cases: (readonly [string, string])[], otherwise: string): string {
    const result = `{trifold_map${++this.maps}}`;
    const rows = cases.map(([pattern, value]) => `\`~${pattern}\` \`${value}\``);
    return lines(block(`map ${subject} ${result}`, rows, `default \`${otherwise}\``), set(name, result));
  }

  /** Keeps the first group of a pattern, or else all of the subject. */
  private capture(name: string, subject: string, pattern: string): string {
    return this.derive(
      name,
      subject,
      [
        [pattern, '$1'],
        ['^(.*)$', '$1'],
      ],
      'none',
    );
  }

  private edition(name: 'prefix' | 'language' | 'llmsFile'): string {
    const [root, ...others] = editionRules(this.site);
    if (others.length === 0) return set(name, root[name]);
    return this.derive(
      name,
      get('stem'),
      others.reverse().map((rule) => [rule.pattern, rule[name]]),
      root[name],
    );
  }

  private redirect(to: string, status = 308): string {
    return lines(
      this.derive('query', '{http.request.orig_uri}', [['([?].*)$', '$1']], ''),
      `redir * "${to}${get('query')}" ${status}`,
    );
  }

  private reading(): string {
    const { basePath } = this.site.scheme;
    const base = literal(decodedBase(this.site));
    const none = `/${ownFolder}/none`;
    return lines(
      basePath !== '' && [
        '# The rest of the site, unless a "handle" of yours takes it.',
        this.when('path_regexp ^/$', this.redirect(`${basePath}/`, 307)),
        this.when(`path_regexp \`^${base}$\``, this.redirect(`${basePath}/`)),
        this.when(`not path_regexp \`^${base}/\``, 'respond 404'),
        '',
      ],
      header({ ...securityHeaders, ...corsHeaders, 'Cache-Control': revalidate, Vary: 'Accept' }),
      this.when('method OPTIONS', header(preflightHeaders), 'respond 204'),
      this.when('not method GET HEAD', header({ Allow: allowedMethods }), 'respond 405'),
      '',
      '# The path as it was sent, and decoded, both without the base.',
      this.capture('raw', '{http.request.orig_uri}', '^([^?]*)'),
      this.derive('fault', get('raw'), [[`(?i)${malformedPattern}`, 'malformed']], 'none'),
      this.whenSet('fault', 'malformed', 'respond 400'),
      this.derive(
        'path',
        '{http.request.uri.path}',
        [
          [`^${base}(?:.*//|/index/?$|/.*/[.])`, none],
          [`^${base}(/[.]well-known/.*)$`, '$1'],
          [`^${base}(/(?:[^.].*)?)$`, '$1'],
        ],
        none,
      ),
      this.derive(
        'raw',
        get('raw'),
        [
          [`^${rawBasePattern(this.site)}/$`, '/index'],
          [`^${rawBasePattern(this.site)}(.*?)/?$`, '$1'],
        ],
        none,
      ),
      this.derive(
        'stem',
        get('path'),
        [
          ['^/$', '/index'],
          ['^(.*?)/?$', '$1'],
        ],
        none,
      ),
      this.derive(
        'slash',
        get('path'),
        [
          ['^/$', 'home'],
          ['/$', 'yes'],
        ],
        'no',
      ),
    );
  }

  /** Makes the request's path that of the file to send, or redirects. */
  private routing(): string {
    const { site } = this;
    const { basePath, trailingSlash } = site.scheme;
    const stemOf = `^(.+?)${variantSuffix(site)}$`;
    const accept = acceptRules.map(({ pattern, extension }) => [`(?i)${pattern}`, extension] as const);
    const addSlash = (): string => this.whenSet('slash', 'no', this.redirect(`${basePath}${get('raw')}/`));
    const moves = site.redirects.map(({ from, to }) => [`^${literal(from)}$`, to] as const);
    return lines(
      basePath !== '' && `uri path_regexp ^${rawBasePattern(site)}/ /`,
      '# A URL that names a file is never negotiated.',
      set('route', 'other'),
      this.whenSet(
        'slash',
        'no',
        this.when(
          `file ${get('path')}`,
          set('route', 'file'),
          'header -Vary',
          this.capture('stem', get('path'), stemOf),
          this.capture('raw', get('raw'), stemOf),
        ),
      ),
      this.whenSet('route', 'other', this.derive('variant', '{header.Accept}', accept, '.html')),
      '',
      '# The language or version that the path lies in.',
      this.edition('prefix'),
      this.edition('language'),
      this.edition('llmsFile'),
      '',
      '# A page has all three variants.',
      set('page', 'no'),
      set('html', htmlSuffix(site)),
      this.whenSet('stem', '/index', set('html', '.html')),
      this.when(
        `file ${get('stem')}.md`,
        this.when(
          `file ${get('stem')}.json`,
          this.when(
            `file ${get('stem')}${get('html')}`,
            set('page', 'yes'),
            header({ Link: linkTemplate(site.scheme, { path: get('raw'), llmsFile: get('llmsFile') }) }),
            this.whenSet('stem', '/index', header({ Link: linkTemplate(site.scheme, { llmsFile: get('llmsFile') }) })),
            this.whenSet(
              'route',
              'other',
              trailingSlash ? addSlash() : this.whenSet('slash', 'yes', this.redirect(basePath + get('raw'))),
              set('route', 'page'),
              this.whenSet('variant', '.html', set('variant', get('html'))),
              this.whenSet('slash', 'home', 'rewrite * /index'),
              append(get('variant')),
            ),
          ),
        ),
      ),
      '',
      '# Moved pages, then folders with an index of their own, then 404.',
      this.whenSet(
        'route',
        'other',
        this.derive('moved', get('stem'), moves, 'no'),
        this.when('not vars trifold_moved no', this.redirect(get('moved'))),
        this.derive('named', get('path'), [[`(${variantExtension})$`, '$1']], 'no'),
        this.when('not vars trifold_named no', set('variant', get('named'))),
        set('route', 'missing'),
        this.when(`file ${get('stem')}/index.html`, addSlash(), set('route', 'file'), append('/index.html')),
        this.whenSet('route', 'missing', `rewrite * ${get('prefix')}/404${get('variant')}`),
      ),
    );
  }

  private answering(): string {
    const types = fileTypes(this.site);
    const policy = this.site.contentSecurityPolicy;
    const path = '{http.request.uri.path}';
    const byExtension = types.byExtension.map(([extension, type]) => [`(?i)[.]${extension}$`, type] as const);
    const byName = types.byName.map(([name, type]) => [`/${literal(name)}$`, type] as const);
    const secure = policy && header({ 'Content-Security-Policy': policy });
    const language =
      this.site.editions && this.when('not vars trifold_language ""', header({ 'Content-Language': get('language') }));
    const files = 'disable_canonical_uris';
    return lines(
      this.whenSet('page', 'yes', this.derive('type', path, byExtension, types.unknown)),
      this.whenSet('page', 'no', this.derive('type', path, [...byName, ...byExtension], types.unknown)),
      header({ 'Content-Type': get('type') }),
      this.when(`path_regexp ^/${hashedFolder}/`, header({ 'Cache-Control': immutable })),
      this.when(
        `path_regexp (?i)${htmlPattern(types)}`,
        Object.keys(corsHeaders).map((name) => `header -${name}`),
        secure && [this.whenSet('page', 'yes', secure), this.whenSet('route', 'missing', secure)],
      ),
      language && [this.whenSet('page', 'yes', language), this.whenSet('route', 'missing', language)],
      '# Vary is sent as one field: before 1.23, a caching nginx reads only the last.',
      this.when('not vars trifold_route file', block('header', 'Vary "Accept, Accept-Encoding"', 'defer')),
      block(
        'encode zstd gzip',
        block(
          'match',
          textTypes(types).map((type) => `header Content-Type ${type}*`),
        ),
      ),
      this.whenSet(
        'route',
        'missing',
        ['If-None-Match', 'If-Modified-Since', 'Range'].map((name) => `request_header -${name}`),
        block('file_server', files, 'status 404'),
      ),
      block('file_server', files),
    );
  }
}
