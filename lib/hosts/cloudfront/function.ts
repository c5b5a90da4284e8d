// This module runs in a CloudFront Function, which has no destructuring, spread or for-of.

import { negotiate } from '../../http/accept.ts';
import type { Edition } from '../../http/editions.ts';
import type { HeaderFields } from '../../http/headers.ts';
import type { UrlShapes } from '../url-shapes.ts';
import { mayHold } from './page-filter.ts';

export interface FunctionSite extends UrlShapes {
  /** Decoded. */
  base: string;
  trailingSlash: boolean;
  /** Paths, each followed by the href that it leads to, and 1 if the same holds with `.md` after both. */
  redirects: [from: string, to: string, markdown?: 1][];
  /** Holds the stem of each page, and the path of each other file that ends like a page's. */
  filter: string;
  /** The `Link` header of a page, then the home page's, with `{path}` and `{llms}` to fill in. */
  links: [string, string];
  /** The first that holds a path is the right one. The last is the root. */
  editions: Edition[];
  policy?: string;
  assets: string;
  headers: Record<'security' | 'cors' | 'preflight' | 'revalidate' | 'immutable', HeaderFields>;
}

type Fields = Record<string, { value: string; multiValue?: { value: string }[] } | undefined>;

interface ViewerRequest {
  method: string;
  uri: string;
  querystring: Fields;
  headers: Fields;
}

interface ViewerResponse {
  statusCode: number;
  headers: Fields;
  body?: { encoding: 'text'; data: string };
}

interface ViewerEvent {
  request: ViewerRequest;
  response?: ViewerResponse;
}

/** Carries a page's stem, or `missing`, from the request's event to the response's. */
const note = 'x-trifold';

/** One function for both viewer events. It cannot see files, so it goes by the shape of a URL, and by the filter. */
export function create(site: FunctionSite): (event: ViewerEvent) => ViewerRequest | ViewerResponse {
  const base = encode(site.base);
  const answer = (statusCode: number, headers: HeaderFields, data?: string): ViewerResponse => {
    const response: ViewerResponse = { statusCode, headers: {} };
    add(
      response,
      Object.assign({ vary: 'Accept' }, site.headers.security, site.headers.cors, site.headers.revalidate, headers),
    );
    if (data) {
      add(response, { 'content-type': 'text/plain; charset=utf-8' });
      response.body = { encoding: 'text', data };
    }
    return response;
  };
  const editionOf = (path: string): Edition =>
    site.editions.reduceRight((found, each) => (`${path}/`.startsWith(`${each.prefix}/`) ? each : found));
  const linkOf = (stem: string): string =>
    site.links[stem === '/index' ? 1 : 0]
      .split('{path}')
      .join(stem)
      .replace('{llms}', encode(editionOf(stem).llmsFile));

  const route = (request: ViewerRequest): ViewerRequest | ViewerResponse => {
    const headers = request.headers;
    const moved = (href: string, status?: number): ViewerResponse =>
      answer(status ?? 308, { location: href + queryOf(request.querystring) });
    const send = (file: string, noted?: string): ViewerRequest => {
      if (noted) headers[note] = { value: noted };
      // S3 would read a bare plus sign as a space.
      request.uri = base + encode(file);
      return request;
    };
    delete headers[note];
    if (request.method === 'OPTIONS') return answer(204, site.headers.preflight);

    const full = decode(request.uri);
    if (full === undefined) return answer(400, {}, 'The URL is malformed.\n');
    if (base && (full === '/' || full === site.base)) return moved(`${base}/`, full === '/' ? 307 : 308);

    const path = full.slice(site.base.length);
    const page = path.replace(/\/$/, '');
    const variant = negotiate(valuesOf(headers.accept).join());
    const named = /\.(?:html|md|json)$/.exec(path)?.[0];
    const extension = { html: '.html', markdown: '.md', json: '.json' }[variant ?? 'html'];
    // A distribution has one error page, which is HTML. Every other 404 has to be foreseen here.
    const missing = (): ViewerRequest => {
      ['if-none-match', 'if-modified-since', 'range'].forEach((name) => {
        delete headers[name];
      });
      return send(`${editionOf(path).prefix}/404${named ?? extension}`, 'missing');
    };
    if (!full.startsWith(`${site.base}/`) || full.includes('//') || page === '/index') return missing();

    const move = site.redirects.find((entry) => page === entry[0] || (entry[2] && page === `${entry[0]}.md`));
    if (move) return moved(page === move[0] ? move[1] : `${move[1].replace(/\/$/, '')}.md`);
    if (site.folders.includes(page))
      return path === page ? moved(`${base + encode(page)}/`) : send(`${path}index.html`);

    if (site.bareFiles.includes(path)) return send(path);
    if (site.extensions.some((ending) => path.endsWith(ending)) && !site.lookalikes.includes(path)) {
      if (!named || mayHold(site.filter, path)) return send(path);
      const owner = path.slice(0, -named.length).replace(/(.)\/index$/, '$1');
      return mayHold(site.filter, owner) ? send(path, encode(owner)) : missing();
    }

    const stem = page || '/index';
    if (!mayHold(site.filter, stem)) return missing();
    if (page && (path !== page) !== site.trailingSlash) return moved(base + encode(page) + (path === page ? '/' : ''));
    const html = page && site.trailingSlash ? '/index.html' : '.html';
    if (variant) return send(stem + (variant === 'html' ? html : extension), encode(stem));
    const href = base + encode(stem);
    const offers = `text/html: ${href + html}\ntext/markdown: ${href}.md\napplication/json: ${href}.json\n`;
    return answer(406, { link: linkOf(encode(stem)) }, `This page is available as:\n${offers}`);
  };

  return (event) => {
    const request = event.request;
    const response = event.response;
    if (!response) return route(request);

    // It is not documented whether this event sees the request as it came, or as it was changed.
    if (!request.headers[note]) route(request);
    const noted = request.headers[note]?.value;
    const isHtml = /\.s?html?$/i.test(request.uri);
    if (noted) {
      const language = editionOf(noted === 'missing' ? request.uri.slice(base.length) : noted).language;
      if (language) add(response, { 'content-language': language });
      if (isHtml && site.policy) add(response, { 'content-security-policy': site.policy });
      if (noted === 'missing') Object.assign(response, { statusCode: 404, statusDescription: 'Not Found' });
      else add(response, { link: linkOf(noted) });
    }
    if (!isHtml) add(response, site.headers.cors);
    if (request.uri.startsWith(site.assets)) add(response, site.headers.immutable);
    return response;
  };
}

function add(response: ViewerResponse, headers: HeaderFields): void {
  Object.keys(headers).forEach((name) => {
    response.headers[name.toLowerCase()] = { value: headers[name] ?? '' };
  });
}

function valuesOf(field: Fields[string]): string[] {
  return field ? (field.multiValue ?? [field]).map((each) => each.value) : [];
}

function queryOf(fields: Fields): string {
  const pairs = Object.keys(fields).map((name) =>
    valuesOf(fields[name])
      .map((value) => `${name}=${value}`)
      .join('&'),
  );
  return pairs.length > 0 ? `?${pairs.join('&')}` : '';
}

function encode(path: string): string {
  return encodeURIComponent(path)
    .replace(/%2F/g, '/')
    .replace(/[!'()*]/g, (char) => `%${char.charCodeAt(0).toString(16).toUpperCase()}`);
}

function decode(uri: string): string | undefined {
  try {
    const path = decodeURIComponent(uri);
    return /%2f|%[01]/i.test(uri) || /\\|\/\.\.?(?:\/|$)/.test(path) ? undefined : path;
  } catch {
    return undefined;
  }
}
