// What `ug` says that it did not read.
import test from 'ava';
import { runInProcess, words } from '../support/in-process.js';
import { makeTree } from '../support/run.js';

const cwd = makeTree({
  'plain/a': 'fig\nfig\nfig\n',
  'deep/a': 'x\n',
  'deep/one/b': 'kelp\n',
  'deep/two/': '',
  'dotted/.env': 'kelp\n',
  'ignoring/.gitignore': 'out\n',
  'ignoring/out/a': 'kelp\n',
});

for (const [command, message] of [
  ['ug kelp plain', ''],
  ['ug kelp deep', 'no match; left out 2 subfolders (use -r)'],
  ['ug+ -c kelp deep', 'no match; left out 2 subfolders (use -r)'],
  ['ug -r kelp dotted', 'no match; left out 1 hidden file or folder (use --hidden)'],
  ['ug -r. --ignore-files kelp ignoring', 'no match; left out 1 ignored file or folder (use --no-ignore-files)'],
  ['ug x deep', ''],
  ['ug -q kelp deep', ''],
  ['ug -s kelp deep', ''],
  ['ugrep kelp deep', ''],
  ['ug --max-total=2 fig plain', 'stopped at --max-total=2; there may be more matches'],
  ['ug --max-total=4 fig plain', ''],
  ['ugrep --max-total=2 fig plain', ''],
]) {
  test(`${command} says ${message || 'nothing'}`, async (t) => {
    const [program, ...args] = words(command);
    t.is((await runInProcess(program, args, { cwd })).stderr, message && `${program}: ${message}\n`);
  });
}

test('--stats has the counts, whether or not there is a match', async (t) => {
  const { stdout } = await runInProcess('ugrep', words('--stats x deep dotted'), { cwd });
  t.regex(stdout, /^The search left out 2 subfolders \(use -r\), 1 hidden file or folder \(use --hidden\)$/m);
});
