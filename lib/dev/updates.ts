import { PassThrough } from 'node:stream';
import { isError } from '../diagnostics/diagnostic.ts';
import { arrange, formatDiagnostic } from '../diagnostics/format.ts';
import { securityHeaders } from '../http/headers.ts';
import type { Answer } from '../server/answer.ts';
import type { Preview, PreviewState } from './preview.ts';
import type { Update } from './protocol.ts';

/** The streams of server-sent events that open pages listen to. */
export class Updates {
  private readonly preview: Preview;
  private readonly streams = new Set<PassThrough>();

  constructor(preview: Preview) {
    this.preview = preview;
  }

  /** A stream for the page at an encoded pathname. */
  open(pathname: string): Answer {
    const stream = new PassThrough();
    let last = '';
    const send = async (): Promise<void> => {
      const data = JSON.stringify(updateFor(await this.preview.state(), pathname));
      if (data !== last && stream.writable) stream.write(`retry: 500\ndata: ${data}\n\n`);
      last = data;
    };
    // The browser connects again if the stream ends.
    const listener = (): void => void send().catch(() => stream.end());
    const unsubscribe = this.preview.subscribe(listener);
    this.streams.add(stream);
    stream.once('close', () => {
      unsubscribe();
      this.streams.delete(stream);
    });
    listener();
    const headers = { ...securityHeaders, 'Content-Type': 'text/event-stream', 'Cache-Control': 'no-store' };
    return { status: 200, headers, body: stream };
  }

  close(): void {
    for (const stream of this.streams) stream.end();
  }
}

function updateFor({ snapshot, version, failure }: PreviewState, pathname: string): Update {
  const page = snapshot.pageAt(pathname);
  const warnings = snapshot.diagnosticsOf(page).filter(({ severity }) => severity === 'warning');
  const shown = [...failure, ...snapshot.diagnostics.filter(isError), ...warnings];
  return {
    version,
    isBroken: snapshot.isBroken(page),
    problems: arrange(shown, process.cwd()).map((diagnostic) => ({
      severity: diagnostic.severity,
      text: formatDiagnostic(diagnostic),
    })),
  };
}
