/** The keys that shape the pages people see. */
export const themeKeys = {};
