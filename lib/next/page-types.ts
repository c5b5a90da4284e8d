import type { Api } from '../formats/api/schemas.ts';

/** A page with its content, as the JSON API gives it. */
export type Page = Api['Page'];

/** A page without its content. */
export interface PageInfo extends Omit<Api['PageSummary'], 'hash'> {
  unlisted: boolean;
  /** The segments of its path, as the parameter of a catch-all route holds them. */
  slug: string[];
}

export interface PageFilter {
  /** The path of a top-level folder, such as `/blog`. */
  section?: string;
  /** A tag's name or slug. */
  tag?: string;
  /** A language's tag. Defaults to the default language. */
  language?: string;
  /** A version's name. Defaults to the current version. */
  version?: string;
  /** Whether to include the pages that no list names, and every language and version unless one is asked for. */
  unlisted?: boolean;
}
