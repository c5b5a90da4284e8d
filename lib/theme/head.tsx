import type { ReactNode } from 'react';
import { fileHref, pageUrl, variantUrl } from '../http/urls.ts';
import { notFoundPath } from '../site/model.ts';
import type { PageProps } from './props.ts';

export function Head({ site, theme, page, feeds }: PageProps): ReactNode {
  const { scheme, title } = site.index;
  return (
    <head>
      <meta charSet="utf-8" />
      <meta name="viewport" content="width=device-width, initial-scale=1" />
      <title>{page.title === title ? title : `${page.title} | ${title}`}</title>
      {page.description && <meta name="description" content={page.description} />}
      {page.unlisted && <meta name="robots" content="noindex" />}
      <meta name="generator" content="Trifold" />
      {page.path !== notFoundPath && <link rel="canonical" href={pageUrl(scheme, page.path)} />}
      <link rel="alternate" type="text/markdown" href={variantUrl(scheme, page.path, 'markdown')} />
      <link rel="alternate" type="application/json" href={variantUrl(scheme, page.path, 'json')} />
      {feeds.map((feed) => (
        <link key={feed.href} rel="alternate" {...feed} />
      ))}
      <link rel="stylesheet" href={fileHref(scheme, theme.stylesheet)} />
    </head>
  );
}
