/** The keys that say where a site is deployed. */
export const hostKeys = {};
