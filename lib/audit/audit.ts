import { usageError } from '../diagnostics/diagnostic.ts';
import { Client, defaultLimits, type Limits } from './client.ts';
import { resolve } from './exchange.ts';
import { AuditStopped, type Finding, findingOf } from './findings.ts';
import {
  checkAccept,
  checkAlternates,
  checkCharsets,
  checkETags,
  checkMarkdown,
  checkNotFound,
  checkVary,
  takeTurns,
} from './negotiation.ts';
import { checkFeeds, checkLlmsFile, checkSitemap, samplePages } from './site-files.ts';
import { beginVisit, type Visit } from './visit.ts';

const checkNames = [
  'reachable',
  'sitemap',
  'caches',
  'markdown',
  'accept',
  'vary',
  'etags',
  'charsets',
  'alternates',
  'not-found',
  'llms-txt',
  'feeds',
] as const;
type CheckName = (typeof checkNames)[number];

/** A check is skipped when the site has nothing for it, or when an earlier fault would make it mislead. */
type Outcome = 'passed' | 'warned' | 'failed' | 'skipped';

export interface AuditResult {
  url: string;
  /** The pages that were sampled. */
  pages: string[];
  requests: number;
  checks: Record<string, Outcome>;
  findings: Finding[];
}

/** Tests a live site. What is wrong with the site is in the result: only a malformed URL throws. */
export async function audit(given: string, limits: Partial<Limits> = {}): Promise<AuditResult> {
  const url = resolve(given);
  if (!url) {
    const hint = 'Give the whole URL of a page, such as https://example.org/docs/.';
    throw usageError({ code: 'invalid-url', message: 'This is not an http or https URL.', hint });
  }
  const client = new Client(new URL(given), { ...defaultLimits, ...limits });
  const checks = Object.fromEntries(checkNames.map((name): [string, Outcome] => [name, 'skipped']));
  const findings: Finding[] = [];
  const sampled: string[] = [];

  let current: CheckName = 'reachable';
  const record = (finding: Finding): void => {
    const earlier = findings.find(({ code }) => code === finding.code);
    if (earlier) earlier.count++;
    else findings.push(finding);
    if (finding.severity === 'error') checks[current] = 'failed';
    else if (finding.severity === 'warning' && checks[current] !== 'failed') checks[current] = 'warned';
  };
  const found: Visit['found'] = (fault, ...evidence) => record(findingOf(fault, evidence));
  const run = async <T>(name: CheckName, check: () => T | Promise<T>): Promise<T> => {
    current = name;
    checks[name] = 'passed';
    return check();
  };

  try {
    const visit = await run('reachable', () => beginVisit(client, url, found));
    const pages = await run('sitemap', async () => samplePages(visit, await checkSitemap(visit)));
    sampled.push(...pages.map((page) => page.url.href));

    const turns = await run('caches', () => takeTurns(visit, pages));
    // Behind a cache that mixes variants, an answer says nothing of the server's own rules.
    const pairs = turns.isMixed ? [] : await run('markdown', () => checkMarkdown(visit, turns.pairs));
    if (pairs.length > 0) {
      await run('accept', () => checkAccept(visit, pairs));
      await run('vary', () => checkVary(visit, pairs));
      await run('etags', () => checkETags(visit, pairs));
    } else if (!turns.isMixed) checks.caches = 'skipped';
    await run('charsets', () => checkCharsets(visit, pages, pairs));
    await run('alternates', () => checkAlternates(visit, pages));
    await run('not-found', () => checkNotFound(visit, pairs.length > 0));
    await run('llms-txt', () => checkLlmsFile(visit));
    if (!(await run('feeds', () => checkFeeds(visit, pages)))) checks.feeds = 'skipped';
  } catch (error) {
    if (!(error instanceof AuditStopped)) throw error;
    record(error.finding);
  } finally {
    client.close();
  }
  return { url: url.href, pages: sampled, requests: client.requests, checks, findings };
}
