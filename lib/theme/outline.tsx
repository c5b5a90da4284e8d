import type { ReactNode } from 'react';
import { encodePath } from '../http/urls.ts';
import { wordsOf } from './notices.tsx';
import type { PageProps } from './props.ts';

type Headings = PageProps['body']['headings'];

/** The two highest levels of headings, if there are enough to need an outline. */
export function outlineOf(headings: Headings): Headings {
  const named = headings.filter(({ id, text }) => id && text);
  const top = named.reduce((least, { depth }) => Math.min(least, Math.max(2, depth)), 6);
  const shown = named.filter(({ depth }) => depth <= top + 1);
  return shown.length > 1 ? shown.map((heading) => ({ ...heading, depth: heading.depth > top ? 2 : 1 })) : [];
}

export function OutlineLinks({
  site,
  page,
  headings,
}: Pick<PageProps, 'site' | 'page'> & { headings: Headings }): ReactNode {
  return (
    <ul>
      {headings.map(({ depth, id, text }) => (
        <li key={id} className={depth > 1 ? 'sub' : undefined}>
          <a href={`#${encodePath(id)}`}>{wordsOf(site, page, text)}</a>
        </li>
      ))}
    </ul>
  );
}
