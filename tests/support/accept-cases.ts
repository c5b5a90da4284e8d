import { readFileSync } from 'node:fs';

/** `all` holds on hosts that can only match patterns too; `exact` holds wherever code runs. */
export interface AcceptCase {
  accept: string | null;
  want: 'html' | 'markdown' | 'json' | '406';
  hosts: 'all' | 'exact';
}

const table: Record<AcceptCase['hosts'], Partial<Record<AcceptCase['want'], (string | null)[]>>> = {
  all: {
    html: [
      null,
      '*/*',
      'text/*',
      'text/html',
      'text/html,application/xhtml+xml,application/xml;q=0.9,image/avif,image/webp,image/apng,*/*;q=0.8,application/signed-exchange;v=b3;q=0.7',
      'text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8',
      'application/json, text/plain, */*',
      'application/json, text/html;q=0.1',
      'text/html;q=1.0, text/plain;q=0.8, text/markdown;q=0.7, */*;q=0.1',
      'text/html, text/markdown',
      'text/html;q=0.8, text/markdown;q=0.8',
      'text/html, text/markdown;q=0',
      'text/markdown; q=0.000, */*',
      'text/markdown;q=0.5, text/html',
      'text/markdown;q=0.3, text/html;q=0.4',
      'text/markdown;charset=utf-8;q=0.5, text/html',
      'text/markdown;q=0.2, text/*;q=0.9',
      'text/markdown-extra, */*',
      'application/x-text/markdown, text/html',
      ';;;,',
    ],
    markdown: [
      'text/markdown',
      'text/x-markdown',
      'TEXT/Markdown',
      'text/markdown; charset=utf-8',
      'text/markdown, text/html, */*',
      'text/markdown, text/html;q=0.9, application/xml;q=0.8, */*;q=0.7',
      'text/markdown;q=1.0, text/x-markdown;q=0.9, text/plain;q=0.8, text/html;q=0.7, */*;q=0.1',
      'text/plain;q=1.0, text/markdown;q=0.9, text/html;q=0.8, */*;q=0.1',
      'text/markdown;q=0.8, text/html;q=0.8',
      'text/markdown;q=0.5, text/html;q=0.4, */*',
      'text/html;q=0.5, text/markdown',
      'text/html;q=0, */*',
      '*/*, text/markdown',
      'text/plain',
      'application/json, text/plain',
    ],
    json: ['application/json', 'application/*', 'application/json, text/html;q=0'],
  },
  exact: {
    html: ['text/html;note="a, text/markdown"'],
    markdown: ['text/html;q=0.501, text/markdown;q=0.502'],
    json: ['text/*;q=0, */*'],
    406: ['application/pdf', 'text/markdown;q=0', '*/*;q=0'],
  },
};

/** MORE_ACCEPT_CASES may name a JSON file with further cases of the same shape. */
const more = process.env.MORE_ACCEPT_CASES;

export const acceptCases: AcceptCase[] = [
  ...Object.entries(table).flatMap(([hosts, wants]) =>
    Object.entries(wants).flatMap(([want, headers]) => headers.map((accept) => ({ accept, want, hosts }))),
  ),
  ...(more ? JSON.parse(readFileSync(more, 'utf8')) : []),
];

export const typeOf = {
  html: 'text/html; charset=utf-8',
  markdown: 'text/markdown; charset=utf-8',
  json: 'application/json; charset=utf-8',
};
