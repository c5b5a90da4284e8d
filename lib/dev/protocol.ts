/** What the server tells an open page, when it connects and whenever the site changes. */
export interface Update {
  /** Differs from the page's own if the page is out of date. */
  version: string;
  /** Whether the page's file has errors. The browser then keeps what it shows, and with it the reader's place. */
  isBroken: boolean;
  /** Errors anywhere in the site, and the page's own warnings, as the terminal shows them. */
  problems: { severity: 'error' | 'warning' | 'notice'; text: string }[];
}
