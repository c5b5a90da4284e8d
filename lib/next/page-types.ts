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
  /** Whether to include the pages that no list names. */
  unlisted?: boolean;
}
