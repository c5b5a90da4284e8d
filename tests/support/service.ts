import { createHmac } from 'node:crypto';
import { exportHandler } from '../../lib/server/export-handler.ts';
import { exportProject, origin, page, projectWith } from './compile.ts';
import type { Files } from './folders.ts';

/** A small site. Only its draft and its unlisted page say "zeppelin". */
export const teaSite = {
  'index.md': page({ title: 'Teahouse', description: 'All about tea.' }, 'Welcome. See [brewing](guides/brewing.md).'),
  'guides/brewing.md': page(
    { title: 'Brewing', date: '2024-01-01', updated: '2024-06-01', tags: ['Hot Water'], redirect_from: ['/steeping'] },
    `Fresh leaves matter most.

## Temperature

Green leaves scorch in boiling water, so let the kettle cool.

### At altitude

Mountains lower the boiling point.

## Timing

Call \`setSteepTimer\` and wait three minutes.

\`\`\`js
pot.drain({ force_pour: true });
\`\`\`
`,
  ),
  'guides/storage.md': page(
    { title: 'Storage', date: '2024-03-01' },
    'Keep leaves in a dark tin. Delete old labels from the login folder.',
  ),
  'shop/kettles.md': page({ title: 'Kettles', tags: ['Hot Water'] }, 'A kettle from the café boils water.'),
  'shop/draft.md': page({ title: 'Zeppelin draft', draft: true, date: '2025-01-01' }, 'Zeppelin leaves.'),
  'shop/unlisted.md': page({ title: 'Zeppelin offer', unlisted: true, date: '2025-01-01' }, 'Zeppelin leaves.'),
};

/** Exports a site, and answers for it in this process. */
export async function serviceFor(files: Files, options: object = {}, config: object = {}) {
  const project = projectWith(files, config);
  const out = await exportProject(project);
  return { project, out, ...askersFor(out, options) };
}

export function askersFor(out: string, options: object = {}) {
  const handler = exportHandler(out, { rateLimit: 0, ...options });
  const ask = (target: string, init: RequestInit = {}, peer = '192.0.2.1') =>
    handler(new Request(new URL(target, origin), { duplex: 'half', ...init }), peer);
  const search = async (q: string, more: object = {}) =>
    (await ask(`/api/v1/search?${new URLSearchParams({ q, ...more })}`)).json();
  return { ask, search };
}

/** A POST to `/mcp`. */
export function rpc(message: unknown, headers: object = {}) {
  return {
    method: 'POST',
    headers: { 'content-type': 'application/json', accept: 'application/json, text/event-stream', ...headers },
    body: typeof message === 'string' ? message : JSON.stringify(message),
  };
}

/** A POST to the webhook, as GitHub would send it. */
export function delivery(secret: string, body = '{}', headers: object = {}) {
  const signature = `sha256=${createHmac('sha256', secret).update(body).digest('hex')}`;
  return {
    method: 'POST',
    headers: { 'content-type': 'application/json', 'x-hub-signature-256': signature, ...headers },
    body,
  };
}
