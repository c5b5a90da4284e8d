import type { ReactNode } from 'react';
import { pageHref } from '../http/urls.ts';
import type { NavItem } from '../site/model.ts';
import { navigationWindow } from '../site/navigation.ts';
import type { PageProps } from './props.ts';

/** The folders that lead to the page, each with the entries nearest to it. */
export function Sidebar({ site, page }: PageProps): ReactNode {
  const { scheme, navigation } = site.index;
  const trail = site.trail(page);

  function list(folder: NavItem, depth: number): ReactNode {
    const { children } = folder;
    const open = trail[depth + 1];
    const centre = open ? children.indexOf(open) : 0;
    const start = Math.max(0, Math.min(centre - navigationWindow / 2, children.length - navigationWindow));
    return (
      <ul>
        {children.slice(start, start + navigationWindow).map((item) => (
          <li key={item.path}>
            {item.linked ? (
              <a href={pageHref(scheme, item.path)} aria-current={item.path === page.path ? 'page' : undefined}>
                {item.title}
              </a>
            ) : (
              item.title
            )}
            {item.children.length > 0 && (item === open || !item.linked) && list(item, depth + 1)}
          </li>
        ))}
        {children.length > navigationWindow && folder.linked && (
          <li>
            <a href={pageHref(scheme, folder.path)}>All {children.length} pages…</a>
          </li>
        )}
      </ul>
    );
  }

  return <nav aria-label="Site">{list(navigation, 0)}</nav>;
}
