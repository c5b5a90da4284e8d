import type { Diagnostic } from '../diagnostics/diagnostic.ts';
import type { HeaderFields } from '../http/headers.ts';
import { type Exchange, headerOf } from './exchange.ts';

/** What was sent, and what came back. */
export interface Evidence {
  url: string;
  sent: HeaderFields;
  status: number;
  received: HeaderFields;
}

export interface Finding extends Diagnostic {
  /** The requests that show it, in order. A fault that is found again keeps its first. */
  evidence: Evidence[];
  /** How often it was found. */
  count: number;
}

const fromBuild = '"trifold build --host NAME" writes rules that do.';

/** Every fault that a check can find: how grave it is, what it means, and how to mend it. */
const faults = {
  'mixed-variants': [
    'error',
    "A cache gives one client another's variant.",
    'Make the cache honour "Vary: Accept", add Accept to its key, or negotiate in front of it. Then purge it.',
  ],
  'no-negotiation': [
    'error',
    'An agent that asks for Markdown does not get it.',
    `The host, and any cache before it, must choose by the Accept header. ${fromBuild}`,
  ],
  'substring-matching': [
    'error',
    'Markdown is sent to a client that prefers HTML, as if "text/markdown" were only searched for in the header.',
    `Compare whole media types, and their q weights. ${fromBuild}`,
  ],
  'wrong-variant': [
    'error',
    'The answer is not the variant that the Accept header prefers.',
    `Read the header as a list with q weights, in any case, and default to HTML. ${fromBuild}`,
  ],
  'wrong-type': [
    'error',
    'The Content-Type does not say what the body is.',
    'Send Markdown as text/markdown, llms.txt as text/plain, and feeds and sitemaps as XML or JSON.',
  ],
  'no-vary': [
    'error',
    'A negotiated answer lacks "Vary: Accept", so a cache may give it to any client.',
    'Send "Vary: Accept" with every variant, HTML and 404 pages too.',
  ],
  'shared-etag': [
    'error',
    'Two variants share an ETag, so a cache may take one for the other.',
    "Make each variant's ETag from its own content.",
  ],
  'no-revalidation': [
    'warning',
    'An unchanged page is sent whole again.',
    'Send an ETag, and answer a matching If-None-Match with 304.',
  ],
  'no-charset': [
    'error',
    'Text does not say that it is UTF-8, so clients may garble it.',
    'Add "; charset=utf-8" to the Content-Type.',
  ],
  'soft-404': [
    'error',
    'A URL that cannot exist is not answered with 404.',
    'Send the error page with status 404, and remove any rule that gives the home page for unknown URLs.',
  ],
  'html-404': [
    'warning',
    'An agent that asks for Markdown gets its 404 in another format.',
    'Negotiate the 404 page too, and link to llms.txt from it.',
  ],
  'no-alternate': [
    'warning',
    'A page does not say where its Markdown is.',
    'Name it in a Link header or a <link>, with rel="alternate" and type="text/markdown".',
  ],
  'no-llms-txt': ['warning', 'There is no llms.txt.', 'Publish one at the root of the site.'],
  'no-sitemap': ['warning', 'There is no sitemap.', 'Publish sitemap.xml, and name it in robots.txt.'],
  'malformed-file': [
    'error',
    'The file is not in the format that its name or link promises.',
    'llms.txt starts with a "# Title" line, a sitemap with <urlset> or <sitemapindex>; a feed is RSS, Atom or JSON Feed.',
  ],
  'broken-link': ['error', 'A URL that the site lists does not answer.', 'Upload the whole export, or mend the link.'],
  'local-links': [
    'error',
    'The site links to a loopback address, which no visitor can reach.',
    'Build it with its public URL: "trifold build --site-url URL".',
  ],
  'other-origin': [
    'notice',
    'The site names another origin as its own. Its links to that one were tried on this one.',
    'That is right for a preview. Otherwise, build it with the right --site-url.',
  ],
} as const satisfies Record<string, readonly [Diagnostic['severity'], string, string]>;

export type Fault = keyof typeof faults;

const shownHeaders = ['Content-Type', 'Vary', 'ETag', 'Location', 'Retry-After', 'Age', 'X-Cache', 'CF-Cache-Status'];

function evidenceOf(exchange: Exchange): Evidence {
  const fields = shownHeaders.map((name) => [name, headerOf(exchange, name.toLowerCase()).slice(0, 200)]);
  const received = Object.fromEntries(fields.filter(([, value]) => value !== ''));
  return { url: exchange.url.href, sent: exchange.sent, status: exchange.status, received };
}

export function findingOf(code: Fault, exchanges: readonly Exchange[]): Finding {
  const [severity, message, hint] = faults[code];
  return { severity, code, message, hint, evidence: exchanges.map(evidenceOf), count: 1 };
}

/** The audit cannot go on. What it has found so far still holds. */
export class AuditStopped extends Error {
  override readonly name = 'AuditStopped';
  readonly finding: Finding;

  constructor(code: string, message: string, hint: string, ...exchanges: Exchange[]) {
    super(message);
    this.finding = { severity: 'error', code, message, hint, evidence: exchanges.map(evidenceOf), count: 1 };
  }
}

/** A finding with its evidence spelled out, for a terminal. */
export function asDiagnostic({ evidence, count, message, ...rest }: Finding): Diagnostic {
  const listed = (fields: HeaderFields): string[] => Object.entries(fields).map(([name, value]) => `${name}: ${value}`);
  const lines = evidence.flatMap(({ url, sent, status, received }) => [
    `  Sent      ${[`GET ${url}`, ...listed(sent)].join(' | ')}`,
    `  Received  ${[status, ...listed(received)].join(' | ')}`,
  ]);
  return { ...rest, message: [count > 1 ? `${message} Found ${count} times.` : message, ...lines].join('\n') };
}
