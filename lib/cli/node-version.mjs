// Plain, old JavaScript, as it has to run on the very versions of Node that it turns away.

/** Says what is wrong with a version of Node, if anything is. Trifold needs one that can `require` an ES module. */
export function nodeFault(version) {
  const [major, minor] = version.split('.').map(Number);
  if (major > 22 || (major === 22 && minor >= 12) || (major === 20 && minor >= 19)) return undefined;
  return `Trifold needs Node 20.19 or later, or 22.12 or later, and this is Node ${version}.\nGet a newer one from https://nodejs.org.`;
}

/** Calls `start` if this Node will do. */
export function withRecentNode(start) {
  const fault = nodeFault(process.versions.node);
  if (fault === undefined) return start();
  console.error(fault);
  process.exitCode = 2;
}
