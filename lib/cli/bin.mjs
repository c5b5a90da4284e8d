#!/usr/bin/env node
// The installed command. It runs from dist/, where main.ts has become main.js.
import { withRecentNode } from './node-version.mjs';

withRecentNode(() => import('./main.js'));
