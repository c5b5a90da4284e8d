// Vercel's own package checks the routes. The router that runs them is a stand-in, with the phases of `vercel dev`.
import { normalizeRoutes, routesSchema } from '@vercel/routing-utils';
import Ajv from 'ajv';
import { expect } from 'vitest';
import { deployed, isFile, lowerCased, readJson, standIn, stored, targetOf } from './launch.ts';

export function checkedRoutes({ version, routes }) {
  expect(version).toBe(3);
  const validate = new Ajv({ strict: false }).compile(routesSchema);
  expect(validate(routes) ? [] : validate.errors).toEqual([]);
  const normalized = normalizeRoutes(routes);
  expect(normalized.error).toBeNull();
  return normalized.routes;
}

export function vercel(out: string) {
  const output = deployed(out, 'vercel', '.vercel/output');
  const phases = { none: [], filesystem: [], hit: [] };
  let phase = 'none';
  for (const route of checkedRoutes(readJson(`${output}/config.json`))) {
    if (route.handle) phase = route.handle;
    else phases[phase].push({ ...route, pattern: new RegExp(route.src, route.caseSensitive ? '' : 'i') });
  }
  const find = (pathname: string) => {
    const name = `${output}/static${decodeURIComponent(pathname)}`;
    return [name, `${name}/index.html`].find(isFile);
  };

  return standIn((request) => {
    const { pathname, query } = targetOf(request);
    const run = (routes, path: string) => {
      const headers = {};
      for (const { pattern, methods, has = [], ...route } of routes) {
        const match = pattern.exec(path);
        const holds = ({ key, value }) => key in request.headers && new RegExp(value).test(request.headers[key]);
        if (!match || methods?.includes(request.method) === false || !has.every(holds)) continue;
        const fill = (text: string) => text.replace(/\$([1-9a-zA-Z]+)/g, (_, group) => match[group] ?? '');
        for (const [name, value] of Object.entries(lowerCased(route.headers))) headers[name] = fill(value);
        if (!route.continue) return { headers, status: route.status, dest: route.dest && fill(route.dest) };
      }
      return { headers };
    };

    const headers = {};
    for (const routes of [phases.none, phases.filesystem]) {
      const { status, dest, ...result } = run(routes, pathname);
      Object.assign(headers, result.headers);
      if (headers.location) headers.location += query;
      if (status && !dest) return { status, headers };
      const file = find(dest ?? pathname);
      if (!file) continue;
      if (!['GET', 'HEAD'].includes(request.method)) return { status: 405, headers };
      const sent = stored(file, status ? undefined : request.headers['if-none-match']);
      const onHit = run(phases.hit, dest ?? pathname).headers;
      return { ...sent, status: status ?? sent.status, headers: { ...sent.headers, ...onHit, ...headers } };
    }
    return { status: 404, headers };
  });
}
