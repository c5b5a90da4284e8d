import type { Dialect } from '../dialect.ts';
import { emoji } from '../syntax/marks.ts';
import { maths } from '../syntax/maths.ts';
import { quotedCallouts } from '../syntax/quoted-callouts.ts';

export const github: Dialect = { uses: [maths], inlines: [emoji], finishes: [quotedCallouts] };
