import type { IncomingHttpHeaders } from 'node:http';
import fresh from 'fresh';
import Negotiator from 'negotiator';
import parseRange from 'range-parser';
import type { HeaderFields } from '../http/headers.ts';
import { isText } from '../http/media-types.ts';
import { type Answer, textAnswer } from './answer.ts';
import type { Content, Encoding } from './contents.ts';

const encodings: readonly Encoding[] = ['br', 'gzip'];

/** Below this, compression saves less than its headers cost. */
const smallestCompressed = 256;

/** Sends a file whole, in part, compressed or not at all, as the request's headers ask. */
export async function represent(
  content: Content,
  status: number,
  given: HeaderFields,
  request: IncomingHttpHeaders,
): Promise<Answer> {
  const headers = { ...given };
  const isTextual = isText(headers['Content-Type'] ?? '');
  const compressible = isTextual && content.size >= smallestCompressed;
  // Whatever its size: if a page's variants vary by different fields, nginx's cache keeps only one of them.
  if (isTextual) headers.Vary = headers.Vary ? `${headers.Vary}, Accept-Encoding` : 'Accept-Encoding';

  // Ranges count the bytes of the file itself, so a part is never compressed.
  const ranges = status === 200 ? rangesOf(request, content) : undefined;
  const encoding = compressible && ranges === undefined ? encodingFor(request) : undefined;

  if (status === 200) {
    headers.ETag = `"${content.tag}${encoding ? `-${encoding}` : ''}"`;
    headers['Accept-Ranges'] = 'bytes';
    // `fresh` would also heed `Cache-Control: no-cache`, which `fetch` adds to every conditional request.
    if (fresh({ 'if-none-match': request['if-none-match'] }, { etag: headers.ETag })) {
      const { 'Content-Type': _type, ...rest } = headers;
      return { status: 304, headers: rest };
    }
  }
  if (ranges === 'unsatisfiable') {
    const { ETag: _tag, 'Cache-Control': _caching, ...rest } = headers;
    return textAnswer(416, 'The range lies outside the file.', { ...rest, 'Content-Range': `bytes */${content.size}` });
  }
  if (encoding) {
    const body = await content.compressed(encoding);
    headers['Content-Encoding'] = encoding;
    if (Buffer.isBuffer(body)) headers['Content-Length'] = String(body.length);
    return { status, headers, body };
  }

  const { start, end } = ranges ?? { start: 0, end: content.size - 1 };
  headers['Content-Length'] = String(end - start + 1);
  if (ranges) headers['Content-Range'] = `bytes ${start}-${end}/${content.size}`;
  return { status: ranges ? 206 : status, headers, body: content.slice(start, end) };
}

function encodingFor(headers: IncomingHttpHeaders): Encoding | undefined {
  if (!headers['accept-encoding']) return undefined;
  const offered = [...encodings, 'identity'];
  // @ts-expect-error The published types predate `preferred`, without which browsers' order would pick gzip.
  const best = new Negotiator({ headers }).encoding(offered, { preferred: offered });
  return encodings.find((encoding) => encoding === best);
}

/** A server may ignore a range and send it all (RFC 9110 §14.2), as this one does if asked for several. */
function rangesOf(
  headers: IncomingHttpHeaders,
  { size, tag }: Content,
): { start: number; end: number } | 'unsatisfiable' | undefined {
  const condition = headers['if-range'];
  if (!headers.range?.startsWith('bytes=') || (condition !== undefined && condition !== `"${tag}"`)) return undefined;
  const ranges = parseRange(size, headers.range, { combine: true });
  if (ranges === -1) return 'unsatisfiable';
  return ranges !== -2 && ranges.length === 1 ? ranges[0] : undefined;
}
