import { createHash, timingSafeEqual } from 'node:crypto';
import { usageError } from '../diagnostics/diagnostic.ts';
import { RateLimit } from '../limits/rate-limit.ts';
import { Refusal } from '../limits/refusal.ts';
import type { Answer, Question } from './answer.ts';
import type { Identify } from './client.ts';

const failuresPerMinute = 20;

/** Basic comes first, because browsers read only the first challenge in a header. */
const challenge = 'Basic realm="Private site", charset="UTF-8", Bearer realm="Private site"';

/** Returns a check that throws a `Refusal` unless a request has one of the tokens. */
export function tokenCheck(tokens: readonly string[], identify: Identify): (question: Question) => void {
  // A secret that failed to arrive must not publish the site.
  if (!tokens.every((token) => /^[!-~]+$/.test(token ?? ''))) {
    throw usageError({
      code: 'invalid-setting',
      message: 'A token is empty, or has a space or a character that a header cannot carry.',
      hint: 'Make one with "openssl rand -hex 32".',
    });
  }
  const digests = tokens.map(digestOf);
  const failures = new RateLimit(failuresPerMinute);
  return (question) => {
    const { authorization } = question.headers;
    // A browser always asks without one first, and that is no guess.
    if (authorization) {
      const client = identify(question);
      // Even the right token must wait, or the guessing could go on.
      failures.check(client);
      const given = digestOf(tokenIn(authorization));
      if (digests.filter((digest) => timingSafeEqual(digest, given)).length > 0) return;
      failures.spend(client);
    }
    const message = 'This site is private. Send its token as a Bearer token, or as the password of HTTP Basic.';
    throw new Refusal(401, message, { 'WWW-Authenticate': challenge });
  };
}

/** Keeps an answer out of shared caches. */
export function markedPrivate(answer: Answer): Answer {
  const rest = answer.headers['Cache-Control']?.replace(/^public, /, '') ?? 'no-store';
  return { ...answer, headers: { ...answer.headers, 'Cache-Control': `private, ${rest}` } };
}

/** Digests are all one length, so comparing them does not tell a token's. */
function digestOf(token: string): Buffer {
  return createHash('sha256').update(token).digest();
}

function tokenIn(authorization: string): string {
  const [, scheme = '', value = ''] = /^(bearer|basic) +(\S+)$/i.exec(authorization) ?? [];
  if (scheme.toLowerCase() !== 'basic') return value;
  const [user = '', ...password] = Buffer.from(value, 'base64').toString().split(':');
  // A feed reader that is given https://token@host/ sends it as the user.
  return password.join(':') || user;
}
