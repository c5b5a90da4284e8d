// A plain file server, which finds files as GitHub Pages does and reads no configuration.
import { contentType } from 'mime-types';
import { isFile, readJson, standIn, stored, targetOf } from './launch.ts';

export function githubPages(out: string) {
  const { basePath } = readJson(`${out}/_trifold/export.json`).scheme;
  return standIn((request) => {
    const { pathname, query } = targetOf(request);
    const send = (file: string, condition?: string) => {
      const sent = stored(file, condition);
      if (sent.body) sent.headers['content-type'] = contentType(sent.headers['content-type']);
      return sent;
    };
    const name = out + decodeURIComponent(pathname.slice(basePath.length));
    // Without `.nojekyll`, Jekyll would have dropped these.
    const isDropped = !isFile(`${out}/.nojekyll`) && pathname.includes('/_');
    if (`${pathname}/`.startsWith(`${basePath}/`) && !pathname.includes('/..') && !isDropped) {
      const file = (name.endsWith('/') ? [`${name}index.html`] : [name, `${name}.html`]).find(isFile);
      if (file) return send(file, request.headers['if-none-match']);
      if (isFile(`${name}/index.html`)) return { status: 301, headers: { location: `${pathname}/${query}` } };
    }
    return { ...send(`${out}/404.html`), status: 404 };
  });
}
