import test from 'ava';
import { runInProcess } from '../support/in-process.js';
import { makeTree } from '../support/run.js';
import { chosen, emptyFiles } from '../support/walk.js';

const cwd = makeTree({
  ...emptyFiles(['a.c', 'a.h', 'a.kt', 'a.py', 'a.sd7', 'a.sh', 'a.ts', 'a.tsx', 'Kconfig']),
  script: '#!/bin/sh\n',
});

for (const [title, types, expected] of [
  ['a name', 'seed7,kconfig', 'Kconfig a.sd7'],
  ['an extension', 'py', 'a.py'],
  ['the start of a name', 'types', 'a.ts a.tsx'],
  ['an extension that several types share', 'h', 'a.h'],
  ['an abbreviation that a rarer type does not take', 'k,typ', 'a.kt a.ts a.tsx'],
  ['a name without first bytes', 'shell', 'a.sh'],
  ['a capital, for first bytes too', 'Shell', 'a.sh script'],
]) {
  test(`-t takes ${title}`, async (t) => t.is(await chosen(`ugrep -t${types}`, cwd), expected));
}

test('an unknown or ambiguous type is refused', async (t) => {
  t.regex(await chosen('ugrep -tconstructor', cwd), /no file type/);
  t.regex(await chosen('ugrep -tauto', cwd), /autoconf or automake/);
});

test('the list shows what each type stands for', async (t) => {
  t.regex((await runInProcess('ugrep', ['-tlist'])).stdout, /^ *make = -O mk,mak\n +-g makefile,Makefile/m);
});
