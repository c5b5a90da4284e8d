import { pageUrl } from '../http/urls.ts';
import { textAnswer } from '../server/answer.ts';
import { type ListenOptions, listen, type RunningServer } from '../server/listen.ts';
import type { Responder } from '../server/responder.ts';
import { Preview, type PreviewOptions } from './preview.ts';
import { previewResponder } from './responder.ts';
import { Updates } from './updates.ts';

export type DevOptions = PreviewOptions & Omit<ListenOptions, 'hostname'>;

/** Starts the live preview, on loopback. Throws a `TrifoldError` if the port is taken or there is no content folder. */
export async function dev({ port, onError, ...options }: DevOptions): Promise<RunningServer> {
  // The site's links need the port, which is known only once the server listens.
  let respond: Responder = async () => textAnswer(503, 'The preview is starting.');
  const server = await listen((question) => respond(question), { port, hostname: '127.0.0.1', onError });
  const preview = new Preview(options, server.url);
  const updates = new Updates(preview);
  respond = previewResponder(preview, updates);

  const close = async (): Promise<void> => {
    updates.close();
    await Promise.all([preview.close(), server.close()]);
  };
  try {
    const snapshot = await preview.ready;
    return { url: pageUrl(snapshot.served.scheme, '/'), close };
  } catch (error) {
    await close();
    throw error;
  }
}
