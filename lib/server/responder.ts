import { contentTypeOf } from '../http/media-types.ts';
import { methodReply, replyTo } from '../http/reply.ts';
import { route } from '../http/route.ts';
import { type Answer, plainAnswer, type Question, splitTarget, textAnswer } from './answer.ts';
import type { Content } from './contents.ts';
import type { ServedSite } from './export-folder.ts';
import { represent } from './representation.ts';

export type Responder = (question: Question) => Promise<Answer>;

/** Where the files of a site come from: an export, or the live preview. */
export interface SiteSource {
  site(): ServedSite;
  get(file: string): Promise<Content | undefined>;
}

/** Answers requests from a source, and from nothing else. */
export function createResponder(source: SiteSource): Responder {
  return async ({ method, target, headers: request }) => {
    const refusal = methodReply(method);
    if (refusal) return plainAnswer(refusal);

    const { pathname, query } = splitTarget(target);
    const site = source.site();
    const reply = replyTo(site, route(site, pathname, request.accept), query, contentTypeOf);
    const { status, headers, file } = reply;
    if (file === undefined) return plainAnswer(reply);

    const content = await source.get(file);
    if (!content) return textAnswer(404, 'Not found.', { Vary: 'Accept' });
    return { ...(await represent(content, status, headers, request)), source: { file, tag: content.tag } };
  };
}
