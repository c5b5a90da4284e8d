import { pageHref } from '../http/urls.ts';
import { Contents } from './contents.ts';
import { ExportFolder } from './export-folder.ts';
import { type ListenOptions, listen, type RunningServer } from './listen.ts';
import { createResponder } from './responder.ts';

export interface ServeOptions extends ListenOptions {
  /** The export's folder. */
  out: string;
}

export async function serve({ out, ...options }: ServeOptions): Promise<RunningServer> {
  const contents = new Contents(new ExportFolder(out));
  const server = await listen(createResponder(contents), options);
  return { ...server, url: server.url + pageHref(contents.site().scheme, '/') };
}
