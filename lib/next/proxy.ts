import { namedTypes } from '../http/accept.ts';
import { loadRuntime } from './load-runtime.ts';

/** Gives nothing for a request that is not for a page of the site, so that an app's own proxy can go on with it. */
export type NextProxy = (request: Request) => Promise<Response | undefined>;

/**
 * For `proxy.ts`: exact negotiation, with every digit of a q-value, and 406 when nothing is acceptable.
 * It narrows `Accept` to the one type that won, and leaves the routing to the rewrites of `withTrifold`.
 */
export function createProxy(): NextProxy {
  return async (request) => {
    // A server action is a POST to the page.
    if (request.method !== 'GET' && request.method !== 'HEAD') return undefined;
    const choice = (await loadRuntime()).negotiate(new URL(request.url).pathname, request.headers.get('accept'));
    if (typeof choice !== 'string') return choice;

    const { NextResponse } = await import('next/server.js');
    const headers = new Headers(request.headers);
    headers.set('Accept', namedTypes[choice][0]);
    return NextResponse.next({ request: { headers } });
  };
}
