// Loaded when search is first opened.
import { joinWords, termsOf } from '../word-breaks.ts';
import { all, make } from './dom.ts';

/** The part of Pagefind's browser API that is used here. */
interface Pagefind {
  options(options: object): Promise<void>;
  init(): Promise<void>;
  mergeIndex(folder: string, options: object): Promise<void>;
  search(query: string): Promise<{ results: Hit[] }>;
}
interface Hit {
  data(): Promise<FoundPage>;
}
interface FoundPage {
  url: string;
  excerpt: string;
  meta: { title?: string; trail?: string };
  sub_results: FoundSection[];
}
interface FoundSection {
  title: string;
  url: string;
  excerpt: string;
  anchor?: { element: string };
  weighted_locations: { balanced_score: number }[];
}

/** Each page of results costs a request. */
const pagesAtOnce = 6;
const sectionsPerPage = 2;

export function start(dialog: HTMLDialogElement): void {
  const input = dialog.querySelector('input');
  const list = dialog.querySelector<HTMLElement>('[role=listbox]');
  const status = dialog.querySelector('output');
  if (!input || !list || !status) return;
  const { index = '', parts, searching = '', count = '', empty = '', failed = '', more = '' } = dialog.dataset;
  const engine = load(index, Number(parts));
  const fail = (): void => status.replaceChildren(failed);
  engine.catch(fail);

  let latest = 0;
  let ids = 0;
  let settled = Promise.resolve();
  const options = (): HTMLElement[] => all('[role=option]', list);
  const selected = (): HTMLElement | undefined => all('[aria-selected=true]', list)[0];
  const select = (option: HTMLElement | undefined): void => {
    selected()?.setAttribute('aria-selected', 'false');
    option?.setAttribute('aria-selected', 'true');
    if (option) input.setAttribute('aria-activedescendant', option.id);
    else input.removeAttribute('aria-activedescendant');
  };
  const option = (name: string, attributes: Record<string, string>, ...children: (Node | string)[]): HTMLElement => {
    const made = make(name, { ...attributes, id: `trifold-result-${ids++}`, role: 'option' }, ...children);
    made.onpointermove = () => select(made);
    return made;
  };

  const rowsOf = ({ url, excerpt, meta, sub_results }: FoundPage): HTMLElement => {
    const title = joinWords(meta.title ?? '');
    const sections = sub_results.filter(({ anchor }) => anchor && anchor.element !== 'h1');
    const best = sections.toSorted((a, b) => scoreOf(b) - scoreOf(a)).slice(0, sectionsPerPage);
    const opening = sub_results.find((section) => !sections.includes(section))?.excerpt ?? (best[0] ? '' : excerpt);
    const heading = make('b', {}, title, ' ', make('small', {}, meta.trail ?? ''));
    return make(
      'div',
      { role: 'group', 'aria-label': title },
      option('a', { href: url }, heading, excerptOf(opening, title)),
      ...best.map((section) => {
        const name = joinWords(section.title);
        return option('a', { href: section.url, class: 'sub' }, make('b', {}, name), excerptOf(section.excerpt, name));
      }),
    );
  };

  const show = async (hits: Hit[], from: number, run: number): Promise<void> => {
    const pages = await Promise.all(hits.slice(from, from + pagesAtOnce).map((hit) => hit.data()));
    if (run !== latest) return;
    const asked = input.value.trim().toLowerCase();
    const isNamed = ({ meta }: FoundPage): number => Number(joinWords(meta.title ?? '').toLowerCase() === asked);
    const rows = pages.sort((a, b) => isNamed(b) - isNamed(a)).map(rowsOf);
    if (hits.length > from + pagesAtOnce) {
      const rest = option('div', { class: 'more' }, more);
      rest.onclick = () => {
        rest.onclick = null;
        input.focus();
        show(hits, from + pagesAtOnce, run).catch(fail);
      };
      rows.push(rest);
    }
    if (from === 0) list.replaceChildren(...rows);
    else list.lastElementChild?.replaceWith(...rows);
    list.hidden = hits.length === 0;
    input.setAttribute('aria-expanded', String(!list.hidden));
    select(rows[0] && all('a', rows[0])[0]);
    if (from === 0) list.scrollTop = 0;
    else selected()?.scrollIntoView({ block: 'nearest' });
  };

  const search = async (): Promise<void> => {
    const run = ++latest;
    const query = input.value.trim();
    if (query && list.hidden) status.value = searching;
    // Each prefix of a word would fetch a part of the index of its own.
    await new Promise((resolve) => setTimeout(resolve, query ? 120 : 0));
    if (run !== latest) return;
    const hits = query ? (await (await engine).search(termsOf(query))).results : [];
    await show(hits, 0, run);
    if (run !== latest) return;
    const said =
      hits.length > 0 ? count.replace('{count}', String(hits.length)) : empty.replace('{query}', () => query);
    status.value = query && said;
  };

  input.oninput = () => (settled = search().catch(fail));
  input.onkeydown = (event) => {
    // These keys belong to an input method while it is composing.
    if (event.isComposing) return;
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (event.key === 'Enter') settled.then(() => selected()?.click());
    else if (step) {
      const rows = options();
      select(rows.at((rows.indexOf(selected() ?? input) + step) % rows.length));
      selected()?.scrollIntoView({ block: 'nearest' });
    } else return;
    event.preventDefault();
  };
  settled = search().catch(fail);
}

async function load(folder: string, parts: number): Promise<Pagefind> {
  const pagefind: Pagefind = await import(`${folder}pagefind.js`);
  const ranking = { metaWeights: { title: 8, trail: 0 } };
  const options = { baseUrl: '/', excerptLength: 20, ranking };
  await pagefind.options({ ...options, basePath: folder, noWorker: true });
  await pagefind.init();
  await Promise.all(
    Array.from({ length: parts - 1 }, (_, part) => pagefind.mergeIndex(`${folder}${part + 1}/`, { ...options })),
  );
  return pagefind;
}

/** One strong match, as in a heading, counts for more than many weak ones. */
function scoreOf({ weighted_locations }: FoundSection): number {
  return weighted_locations.reduce((sum, { balanced_score }) => sum + balanced_score ** 2, 0);
}

/** Only `<mark>` is markup in an excerpt. One that starts with its own heading is shown without it. */
function excerptOf(excerpt: string, heading: string): HTMLElement {
  const plain = joinWords(excerpt.replace(/<\/?mark>/g, ''))
    .replaceAll('&lt;', '<')
    .replaceAll('&gt;', '>');
  // Pagefind ends a heading with a full stop, but only after an ASCII letter or digit.
  const ending = /\w$/.test(heading) ? '.' : '';
  let repeated = plain.startsWith(heading + ending) ? heading.length + ending.length : 0;
  const parts = joinWords(excerpt)
    .split(/<\/?mark>/)
    .map((part, index) => {
      const whole = part.replaceAll('&lt;', '<').replaceAll('&gt;', '>');
      const text = whole.slice(repeated);
      repeated = Math.max(0, repeated - whole.length);
      return index % 2 && text ? make('mark', {}, text) : text;
    });
  return make('span', {}, ...parts);
}
