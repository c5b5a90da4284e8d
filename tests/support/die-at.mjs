// Preloaded into a build. At its nth change to the disk, the build is killed, or the disk is full from then on.
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { isMainThread } from 'node:worker_threads';

const { DIE_AT, DIE_OF, DIE_IN } = process.env;
let count = 0;

for (const name of isMainThread && DIE_AT ? DIE_IN.split(' ') : []) {
  const original = fs[name];
  fs[name] = (...args) => {
    if (String(args[0]).startsWith(process.cwd()) && ++count >= Number(DIE_AT)) {
      if (DIE_OF === 'SIGKILL') process.kill(process.pid, 'SIGKILL');
      throw Object.assign(new Error(`ENOSPC: no space left on device, ${name}`), { code: 'ENOSPC', syscall: name });
    }
    return original(...args);
  };
}
syncBuiltinESMExports();
