import { securityHeaders } from '../http/headers.ts';
import type { Handler, HandlerOptions } from '../limits/handler.ts';
import { problem, refusalFor, wrongMethod } from '../limits/refusal.ts';
import { rpcError } from '../mcp/rpc-error.ts';
import type { Answer, Question } from './answer.ts';
import { identifier } from './client.ts';
import { type Endpoint, endpointOf, mayBeEndpoint } from './endpoints.ts';
import { exportFiles } from './export-files.ts';
import type { ExportFolder } from './export-folder.ts';
import { exportResponder } from './export-responder.ts';
import { markedPrivate, tokenCheck } from './privacy.ts';
import type { Responder } from './responder.ts';
import { answerOf, ask } from './web-handler.ts';
import { type WebhookOptions, webhookHandler } from './webhook.ts';

export interface ServiceOptions extends HandlerOptions {
  /** With any, the site is private. */
  tokens?: readonly string[];
  /** The addresses and ranges of the proxies whose X-Forwarded-For is believed. */
  proxies?: readonly string[];
  webhook?: WebhookOptions;
}

/** All that `trifold serve` answers: an export's files, and the endpoints beside them. */
export function createService(folder: ExportFolder, options: ServiceOptions = {}): Responder {
  const { tokens = [], proxies = [], webhook, onError } = options;
  const identify = identifier(proxies);
  const checkToken = tokens.length > 0 ? tokenCheck(tokens, identify) : undefined;
  const respondWithFile = exportResponder(folder);

  const library = lazily(async () => {
    const { Library } = await import('../search/library.ts');
    return new Library(exportFiles(folder));
  });
  const search = lazily(async () => (await import('../search/handler.ts')).searchHandler(await library(), options));
  const mcp = lazily(async () => (await import('../mcp/handler.ts')).mcpHandler(await library(), options));
  const handlers: Partial<Record<Endpoint, Handler>> = {
    search: async (request, client) => (await search())(request, client),
    mcp: async (request, client) => (await mcp())(request, client),
    rebuild: webhook && webhookHandler(webhook, onError),
    health: async ({ method }) => {
      if (method !== 'GET' && method !== 'HEAD') throw wrongMethod('GET, HEAD');
      const headers = { ...securityHeaders, 'Cache-Control': 'no-store' };
      return folder.steadily(async () => Response.json({ ok: true }, { headers }));
    },
  };

  async function respond(question: Question): Promise<Answer> {
    let endpoint: Endpoint | undefined;
    try {
      if (mayBeEndpoint(question)) endpoint = await endpointOf(folder, question);
      const handler = endpoint && handlers[endpoint];
      // A forge cannot send a token, and its signature stands for one.
      const isOpen = handler && (endpoint === 'health' || (endpoint === 'rebuild' && question.method === 'POST'));
      if (!isOpen) checkToken?.(question);
      return await (handler ? ask(handler, question, identify(question)) : respondWithFile(question));
    } catch (error) {
      return answerOf((endpoint === 'mcp' ? rpcError : problem)(refusalFor(error, onError)));
    }
  }

  return checkToken ? (question) => respond(question).then(markedPrivate) : respond;
}

/** A site that nobody searches never loads the code for it. */
function lazily<T>(make: () => Promise<T>): () => Promise<T> {
  let made: Promise<T> | undefined;
  return () => {
    made ??= make();
    return made;
  };
}
