/** Every word that Trifold itself shows to a reader. `{name}` stands for a value. */
export const english = {
  skipToContent: 'Skip to content',
  skipToNavigation: 'Skip to navigation',
  menu: 'Menu',
  close: 'Close',
  mainLinks: 'Main',
  navigation: 'Site',
  home: 'Home',
  overview: 'Overview',
  allPages: 'All {count} pages',
  breadcrumbs: 'Breadcrumbs',
  outline: 'On this page',
  linkToSection: 'Link to this section',
  nearbyPages: 'Previous and next',
  previous: 'Previous',
  next: 'Next',
  edit: 'Edit this page',
  updated: 'Updated',
  copyMarkdown: 'Copy as Markdown',
  viewMarkdown: 'View as Markdown',
  copyCode: 'Copy code',
  copied: 'Copied',
  copyFailed: 'Could not copy',
  theme: 'Theme',
  light: 'Light',
  dark: 'Dark',
  system: 'System',
  search: 'Search',
  searchSite: 'Search this site',
  searching: 'Searching…',
  searchResults: 'Results',
  searchCount: 'Pages found: {count}',
  searchEmpty: 'Nothing matches “{query}”.',
  searchFailed: 'Search could not be loaded. Check your connection, and reload the page.',
  searchMore: 'More results',
  searchKeys: '↑↓ to choose, ↵ to open',
  feed: 'RSS feed',
  readingTime: '{count} min read',
  newer: 'Newer',
  older: 'Older',
  listPages: 'Pages of this list',
  pageOf: 'Page {number} of {count}',
  numberedTitle: '{title}, page {number}',
  tags: 'Tags',
  authors: 'Authors',
  taggedWith: 'Pages tagged “{name}”.',
  writtenBy: 'Pages by {name}.',
  website: 'Website',
  notFound: 'Page not found',
  notFoundHelp: 'There is no page at this address. Start from the {home}, or find the page in the {list}.',
  homePage: 'home page',
  listOfPages: 'list of all pages',
  note: 'Note',
  tip: 'Tip',
  important: 'Important',
  warning: 'Warning',
  caution: 'Caution',
  footnotes: 'Footnotes',
  backToText: 'Back to reference {number}',
  done: 'Done',
  notDone: 'Not done',
};
export type InterfaceText = Record<keyof typeof english, string>;

export function fill(template: string, values: Record<string, string | number>): string {
  return template.replace(/\{(\w+)\}/g, (whole, name: string) => String(values[name] ?? whole));
}

export function directionOf(language: string): 'ltr' | 'rtl' {
  return /^(?:ar|ckb|dv|fa|he|ps|sd|ug|ur|yi)\b|-(?:arab|hebr)\b/i.test(language) ? 'rtl' : 'ltr';
}

const dateFormats = new Map<string, Intl.DateTimeFormat>();

/** The day as its author wrote it, whatever the time zone. */
export function formatDay(date: string, language: string): string {
  const format = dateFormats.get(language) ?? dayFormat(language);
  dateFormats.set(language, format);
  return format.format(new Date(date.slice(0, 10)));
}

function dayFormat(language: string): Intl.DateTimeFormat {
  const options = { dateStyle: 'long', timeZone: 'UTC' } as const;
  try {
    // Without the second language, one that Node does not know would give way to the machine's own.
    return new Intl.DateTimeFormat([language, 'en'], options);
  } catch {
    return new Intl.DateTimeFormat('en', options);
  }
}
