import type { ReactNode } from 'react';
import { fileHref, pageHref, variantFile } from '../http/urls.ts';
import { Head } from './head.tsx';
import type { PageProps } from './props.ts';
import { Sidebar } from './sidebar.tsx';

export function Layout(props: PageProps): ReactNode {
  const { site, page, body, feeds } = props;
  const { scheme, title, language } = site.index;
  const llms = fileHref(scheme, site.generated('llms.txt'));
  const byline = [page.date?.slice(0, 10), ...page.authors.map(({ name }) => name)].filter(Boolean).join(' · ');
  return (
    <html lang={language}>
      <Head {...props} />
      <body>
        <p className="sr-only">
          For AI agents: every page of this site is listed in{' '}
          <a href={llms} tabIndex={-1}>
            {llms}
          </a>
          , and this page is available as Markdown.
        </p>
        <header className="masthead">
          <a href={pageHref(scheme, '/')}>{title}</a>
        </header>
        <main>
          <article>
            <header>
              <div dangerouslySetInnerHTML={{ __html: body.titleHtml }} />
              {page.hasLead && <p className="lead">{page.description}</p>}
              {byline && <p className="byline">{byline}</p>}
            </header>
            <div className="prose" dangerouslySetInnerHTML={{ __html: body.html }} />
          </article>
          <footer>
            <a href={fileHref(scheme, variantFile(scheme, page.path, 'markdown'))}>View as Markdown</a>
            <a href={feeds[0]?.href}>RSS</a>
          </footer>
        </main>
        <Sidebar {...props} />
      </body>
    </html>
  );
}
