import { text } from 'node:stream/consumers';
import { WebStandardStreamableHTTPServerTransport } from '@modelcontextprotocol/sdk/server/webStandardStreamableHttp.js';
import { CancelledNotificationSchema, ErrorCode, isJSONRPCRequest } from '@modelcontextprotocol/sdk/types.js';
import { type HeaderFields, securityHeaders } from '../http/headers.ts';
import { bodyOf } from '../limits/body.ts';
import { inTime } from '../limits/deadline.ts';
import type { Handler, HandlerOptions } from '../limits/handler.ts';
import { defaultRateLimit, RateLimit } from '../limits/rate-limit.ts';
import { Refusal, refusalFor, wrongMethod } from '../limits/refusal.ts';
import type { Library } from '../search/library.ts';
import { rpcError } from './rpc-error.ts';
import { mcpServer } from './server.ts';

const allowedMethods = 'POST, OPTIONS';
const bodyRules = { types: ['application/json'], kilobytes: 64 };
const largestBatch = 10;

/** Answers `/mcp` with stateless Streamable HTTP: each POST gets one JSON answer, and there is no stream to GET. */
export function mcpHandler(library: Library, { rateLimit = defaultRateLimit, onError }: HandlerOptions = {}): Handler {
  const limit = new RateLimit(rateLimit);

  async function answer(request: Request, client: string): Promise<Response> {
    if (request.method === 'OPTIONS') return new Response(null, { status: 204, headers: { Allow: allowedMethods } });
    if (request.method !== 'POST') throw wrongMethod(allowedMethods);
    limit.spend(client);

    const parsedBody = parseJson(await text(bodyOf(request, bodyRules)));
    if (parsedBody === undefined) return rpcError(new Refusal(400, 'The body is not JSON.'), ErrorCode.ParseError);
    if (Array.isArray(parsedBody)) {
      const fault = faultOfBatch(parsedBody);
      if (fault) return rpcError(new Refusal(400, fault), ErrorCode.InvalidRequest);
      limit.spend(client, parsedBody.length - 1);
    }

    const server = await mcpServer(library, onError);
    const transport = new WebStandardStreamableHTTPServerTransport({ enableJsonResponse: true });
    try {
      await server.connect(transport);
      return await inTime(transport.handleRequest(request, { parsedBody }));
    } finally {
      await server.close();
    }
  }

  return async (request, client = '') => {
    let cors: HeaderFields = {};
    let response: Response;
    try {
      cors = await checkOrigin(request, library);
      response = await answer(request, client);
    } catch (error) {
      response = rpcError(refusalFor(error, onError));
    }
    for (const [name, value] of Object.entries({ ...securityHeaders, ...cors, 'Cache-Control': 'no-store' }))
      response.headers.set(name, value);
    return response;
  };
}

/**
 * A browser may call from the site's own origin, or from this machine to a server on it. It is no use to compare
 * with the Host header, as under DNS rebinding the two agree. Returns the headers that let the caller read the answer.
 */
async function checkOrigin({ headers, url }: Request, library: Library): Promise<HeaderFields> {
  const origin = headers.get('origin');
  if (origin === null) return {};
  const isLocal = isLoopback(origin) && isLoopback(url);
  if (!isLocal && origin !== (await library.catalog()).scheme.origin)
    throw new Refusal(403, 'Requests from this origin are not allowed.');
  return {
    'Access-Control-Allow-Origin': origin,
    'Access-Control-Allow-Methods': allowedMethods,
    'Access-Control-Allow-Headers': 'Authorization, Content-Type, MCP-Protocol-Version',
    'Access-Control-Expose-Headers': 'Retry-After',
  };
}

/** The transport waits for one answer to each id, so a request that is cancelled or shares its id would hang it. */
function faultOfBatch(messages: readonly unknown[]): string | undefined {
  if (messages.length === 0 || messages.length > largestBatch) return `A batch holds 1 to ${largestBatch} messages.`;
  const ids = messages.filter(isJSONRPCRequest).map(({ id }) => id);
  if (new Set(ids).size < ids.length) return 'Each request of a batch needs an id of its own.';
  const cancels = messages.some((message) => CancelledNotificationSchema.safeParse(message).success);
  return cancels && ids.length > 0 ? 'A batch of requests cannot hold a cancellation.' : undefined;
}

function isLoopback(url: string): boolean {
  return URL.canParse(url) && ['localhost', '127.0.0.1', '[::1]'].includes(new URL(url).hostname);
}

function parseJson(body: string): unknown {
  try {
    return JSON.parse(body);
  } catch {
    return undefined;
  }
}
