// Random options, patterns and inputs, answered by the installed pcregrep and by ours.
import test from 'ava';
import fc from 'fast-check';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { runInProcess } from '../support/in-process.js';
import { cleanEnvironment, makeTree } from '../support/run.js';
import { seeded } from '../support/seeded.js';

const { seed, numRuns } = seeded(150);
const from = (list) => fc.constantFrom(...list.split(' '));

const commonOptions = fc.uniqueArray(from('-n -i -w -x -l -A1 -B1'), { maxLength: 2 });
const withinLines = fc.tuple(
  from('-o -o1 -c -v -H --line-offsets --file-offsets'),
  from('--newline=lf --newline=lf --newline=cr --newline=crlf --newline=any'),
  from(String.raw`a a|b |a a* a*? b? ^ $ ^a b$ \w+ (a)(b)? \bb (?<=a)b [^a] .`),
);
// With -o, -v or an alternation, -M has faults in pcregrep itself, which docs/compatibility.md lists.
const acrossLines = fc.tuple(fc.constant('-M'), from(String.raw`a\nb a\n a\s+b a.*\n.*b (a\n){2} a\n?`));
const example = fc.tuple(
  commonOptions,
  fc.oneof({ weight: 3, arbitrary: withinLines }, acrossLines),
  fc.string({ unit: fc.constantFrom(...'aaabb \n\n\r', '\r\n'), maxLength: 12, size: 'max' }),
);

const hasPcregrep = /^pcregrep version 8\.39/.test(spawnSync('pcregrep', ['--version']).stdout ?? '');
const title = `pcregrep agrees with the original on ${numRuns} random searches`;

(hasPcregrep ? test : test.skip)(hasPcregrep ? title : `${title} (skipped: needs pcregrep 8.39)`, async (t) => {
  const cwd = makeTree();
  const differences = [];
  for (const [options, search, text] of fc.sample(example, { seed, numRuns })) {
    // Under -N CR, pcregrep itself cuts the lines of -B at LF.
    if (options.includes('-B1') && search.includes('--newline=cr')) continue;
    fs.writeFileSync(path.join(cwd, 'f'), `${text}\r\n`);
    const args = [...options, ...search, 'f'];
    const theirs = spawnSync('pcregrep', args, { cwd, env: cleanEnvironment(), encoding: 'latin1' });
    const ours = await runInProcess('pcregrep', args, { cwd, encoding: 'latin1' });
    const [want, got] = [theirs, ours].map(({ status, stdout }) => `${status} ${stdout}`);
    if (got !== want) differences.push(JSON.stringify({ args, text, want, got }));
  }
  t.is(differences.length, 0, differences.join('\n'));
});
