import { all } from './dom.ts';

/** Marks the section that is being read. */
export function followScroll(): void {
  const outline = document.querySelector('nav.outline');
  if (!outline) return;
  const entries = all<HTMLAnchorElement>('a', outline).map((link) => ({
    link,
    heading: document.getElementById(decodeURIComponent(link.hash.slice(1))),
  }));
  let marked: HTMLElement | undefined;

  const update = (): void => {
    if (outline.clientHeight === 0) return;
    const shown = entries.flatMap(({ link, heading }) =>
      heading?.offsetParent ? { link, top: heading.getBoundingClientRect().top } : [],
    );
    // The last sections may be too short to reach the top.
    const isAtEnd = scrollY > 0 && scrollY + innerHeight >= document.documentElement.scrollHeight - 2;
    const asked = shown.find(({ link, top }) => link.hash === location.hash && top >= 0 && (isAtEnd || top < 140));
    const link = (asked ?? shown.findLast(({ top }) => isAtEnd || top < 140) ?? shown[0])?.link;
    if (!link || link === marked) return;
    marked?.removeAttribute('aria-current');
    link.setAttribute('aria-current', 'location');
    marked = link;
    outline.scrollTop = link.offsetTop - outline.clientHeight / 2;
  };
  update();
  for (const event of ['scroll', 'resize', 'hashchange']) addEventListener(event, update);
}
