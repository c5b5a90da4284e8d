import { pageHref } from '../http/urls.ts';
import { ExportFolder } from './export-folder.ts';
import { type ListenOptions, listen, type RunningServer } from './listen.ts';
import { createService, type ServiceOptions } from './service.ts';

export interface ServeOptions extends ListenOptions, ServiceOptions {
  /** The export's folder. */
  out: string;
}

export async function serve({ out, ...options }: ServeOptions): Promise<RunningServer> {
  const folder = new ExportFolder(out);
  const server = await listen(createService(folder, options), { idleTimeout: 60_000, ...options });
  return { ...server, url: server.url + pageHref(folder.scheme(), '/') };
}
