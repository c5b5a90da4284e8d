import { all } from './dom.ts';
import { recall, remember } from './memory.ts';

/** Keeps the folders that the reader opened, and the link that was clicked at the height where it was. */
export function keepSidebarPlace(): void {
  const sidebar = document.getElementById('trifold-menu');
  if (!sidebar) return;
  const current = sidebar.querySelector('[aria-current=page]');
  const folders = all<HTMLDetailsElement>('details', sidebar);
  const keyOf = (folder: Element): string => `${folder.firstChild?.textContent} ${folder.querySelector('a')?.pathname}`;
  const heightOf = (row: Element): number => row.getBoundingClientRect().top - sidebar.getBoundingClientRect().top;
  const moveTo = (height: number): void => {
    if (current) sidebar.scrollTop += heightOf(current) - height;
  };
  const reveal = (): void => {
    const height = current ? heightOf(current) : 0;
    if (height < 0 || height > sidebar.clientHeight - 48) moveTo(sidebar.clientHeight / 3);
  };

  const states = recall('sessionStorage', 'folders');
  for (const folder of folders) {
    if (states.includes(`true ${keyOf(folder)}`)) folder.open = true;
    else if (states.includes(`false ${keyOf(folder)}`)) folder.open = folder.contains(current);
  }
  const [path, height, scroll] = recall('sessionStorage', 'sidebar');
  if (path === location.pathname) moveTo(Number(height));
  else sidebar.scrollTop = Number(scroll ?? 0);
  reveal();
  sidebar.addEventListener('toggle', reveal);

  let clicked: string[] = ['', ''];
  for (const link of all<HTMLAnchorElement>('a', sidebar))
    link.onclick = () => (clicked = [link.pathname, String(heightOf(link))]);
  addEventListener('pagehide', () => {
    if (sidebar.clientHeight === 0) return;
    remember('sessionStorage', 'sidebar', [...clicked, String(sidebar.scrollTop)]);
    const now = folders.map((folder) => `${folder.open} ${keyOf(folder)}`);
    remember('sessionStorage', 'folders', now);
  });
}
