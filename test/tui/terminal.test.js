// Drives the real program in tmux.
import test from 'ava';
import { spawnSync } from 'node:child_process';
import { gzipSync } from 'node:zlib';
import { cleanEnvironment, commandPath, makeTree, testWith } from '../support/run.js';
import { openTerminal } from './tmux.js';

const inTmux = testWith('posix', 'tmux');

const numbered = (count, word) => Array.from({ length: count }, (_, index) => `${word} ${index + 1}\n`).join('');
const files = {
  'fruit.txt': 'apple pie\nApple tart\npear\n',
  'lib/long.txt': `${numbered(40, 'filler')}apple ${'.'.repeat(90)} far right\nbelow\n`,
};

inTmux('typing, a half-typed pattern, toggles, help, and leaving', async (t) => {
  const { sees, type, press, seesRestored } = await openTerminal(t, 'ug -Q', { files });
  await sees(/^Q>\nfruit.txt\n[^]*45 lines in 2 files/);
  await type('apple');
  await sees(/^Q> apple\nfruit.txt\n +1:\s+apple pie\n\nlib\/long.txt\n +41:[^]*2 lines in 2 files/);
  await type('s');
  await sees(/^Q> apples\n\n[^]*(0 lines|no match)/i);
  await press('BSpace');
  await sees(/apple pie/);
  await type('(');
  await sees(/^Q> apple\(\nfruit.txt\n.*apple pie\n[^]*\n .*(\(|\)|parenthes).*\n$/);
  await press('BSpace', 'M-i');
  await sees(/Apple tart[^]* -i .*3 lines in 2 files/);
  await press('M-l');
  await sees(/^Q> apple\nfruit.txt\nlib\/long.txt\n/);
  await press('F1');
  await sees(/Help[^]*CTRL-T +preview/);
  await press('q', 'Escape');
  await sees(/Exit\? \(y\/n\)/);
  await press('y');
  await seesRestored(0);
});

inTmux('scrolling, the preview, entering a folder, resizing, and CTRL-C', async (t) => {
  const { sees, type, press, tmux, seesRestored } = await openTerminal(t, 'ug -Q -e apple', { files });
  await sees(/2 lines in 2 files/);
  await press('C-s', 'C-t');
  await sees(/^Q> apple\nlib\/long.txt\n[^]*── lib\/long.txt:41 ─+\n.*filler 40\n> +41:.*apple.*\n.*below/);
  await press('C-t', 'M-Right');
  await sees(/far right/);
  await press('M-Left', 'Tab', 'C-u', 'filler');
  await sees(/ lib +F2 opens lib.long\.txt:1 +40 lines in 1 file/);
  await press('PageDown');
  await sees(/^Q> filler\n +9:/);
  await type('\x1b[<65;1;1M');
  await sees(/^Q> filler\n +12:/);
  await tmux('resize-window', '-x', '40', '-y', '20');
  await sees(/^Q> filler\n(.*filler.*\n){18}.{20,40}\n$/);
  await press('BTab');
  await sees(/^Q> apple\nlib\/long.txt\n[^]*2 lines in 2 files/);
  await press('C-c');
  await seesRestored(130);
});

inTmux('piped input is searched again and again, and selected lines go to standard output', async (t) => {
  const command =
    '{ cat fruit.txt; until [ -s out ]; do sleep 1; done; } | ug -QN zzz --no-line-number --no-confirm >out';
  const { sees, type, press, read, seesRestored } = await openTerminal(t, command, { files });
  await sees(/^Q>\napple pie\nApple tart\npear\n/);
  await type('tart');
  await sees(/^Q> tart\nApple tart\n\n/);
  await type('s');
  await sees(/^Q> tarts\n\n/);
  await press('C-u', 'p');
  await sees(/^Q> p\napple pie\nApple tart\npear\n/);
  await press('Enter', 'Enter', 'Down', 'Enter');
  await sees(/ \*apple pie\n {2}Apple tart\n>\*pear[^]*2 lines selected/);
  await press('C-q');
  await seesRestored(0);
  t.is(read('out'), 'apple pie\npear\n');
});

inTmux('a large result pauses, and selecting all of it prints all of it', async (t) => {
  const big = numbered(300_000, 'a line with the number');
  const { sees, press, read, seesRestored } = await openTerminal(t, 'ug -Q --no-pretty big >out', { files: { big } });
  await sees(/more below/);
  await press('Enter', 'a', 'C-q');
  await seesRestored(0);
  t.true(read('out') === big);
});

inTmux('the viewer gets the terminal, the file and the line, and its changes show', async (t) => {
  const editor = 'echo "args $*"; read answer; echo "apple $answer" >>"$2"';
  const tree = { 'a b;$(x).txt': 'one\napple\n', 'z.gz': gzipSync('zero\napple in gz\n'), '.editor': editor };
  const { sees, press } = await openTerminal(t, 'ug -Qz -e apple', { files: tree, env: { EDITOR: 'sh .editor' } });
  await sees(/2 lines in 2 files/);
  await press('F2');
  await sees(/args \+2 a b;\$\(x\).txt/);
  await press('typed', 'Enter');
  await sees(/^Q> apple\n[^]*apple typed[^]*3 lines in 2 files/);
  await press('C-s', 'C-y');
  await sees(/args \+2 \S*ugrep-\w+\/z/);
  await press('C-c');
  await sees(/^Q> apple\nz.gz/);
});

inTmux("a CTRL-C that is heard after the viewer's exit is still the viewer's", async (t) => {
  // By this clock the signal comes 50 ms after the exit, however busy the machine is.
  const clock = 'let now = 0; performance.now = () => (now += 50);';
  const files = { a: 'apple\n', '.editor': 'echo apple pie >>"$2"', '.clock.cjs': clock };
  const env = { EDITOR: 'sh .editor', PRELOAD: '-r ./.clock.cjs' };
  const { sees, press, type, kill } = await openTerminal(t, 'ug -Q -e apple', { files, env });
  await sees(/1 line in 1 file/);
  await press('F2');
  await sees(/2 lines in 1 file/);
  kill('SIGINT');
  await type(' p');
  await sees(/^Q> apple p\n[^]*1 line in 1 file/);
});

inTmux('the viewer is shown the text of a file whose name is not UTF-8', async (t) => {
  const tree = { '.editor': 'echo "holds $(cat "$2")"; read answer' };
  const command = `echo 'apple tart' >"$(printf 'caf\\351')"; ug -Q -e apple`;
  const { sees, press } = await openTerminal(t, command, { files: tree, env: { EDITOR: 'sh .editor' } });
  await sees(/1 line in 1 file/);
  await press('F2');
  await sees(/holds apple tart/);
});

inTmux('odd text is shown safely, and SIGTERM restores the terminal', async (t) => {
  const tree = { 'n\x1b[2Jame': `x \x1b]2;taken\x07\x1b[31m\x1b[2J\nx ${'漢'.repeat(50)}\nx cafe\u0301\n` };
  const { sees, type, ask, kill, seesRestored } = await openTerminal(t, 'ug -Q --no-pretty -e x', {
    files: tree,
    columns: 41,
  });
  await sees(/^Q> x\nn\^\[\[2Jame\nx \^\[\]2;taken\^G\^\[\[31m\^\[\[2J\nx 漢{19}\nx cafe\u0301\n/);
  t.not(await ask('#{pane_title}'), 'taken');
  await type('|漢e\u0301');
  await sees(/^Q> x\|漢e\u0301\n/);
  t.is(await ask('#{cursor_x}'), '8');
  kill('SIGTERM');
  await seesRestored(143);
});

for (const color of ['always', 'never']) {
  inTmux(`a match far into a line is in view, with --color=${color}`, async (t) => {
    const long = [300, 2_000_000].map((length) => `start ${'x'.repeat(length)} needle end\n`).join('');
    const { sees, press } = await openTerminal(t, `ug -Q --color=${color} -e needle`, { files: { long } });
    await sees(/1:\s+start x+…x+ needle end\n +2:\s+start x+…x+ needle end\n/);
    await press('C-x', 'C-u', 'none');
    await sees(/no match/);
    await press('F4');
    await sees(/^Q> needle\n[^]*needle end/);
  });
}

inTmux('an internal error restores the terminal, and is reported', async (t) => {
  const tree = { 'fault.cjs': "process.on('SIGUSR2', () => { throw new Error('injected'); });" };
  const { sees, kill, seesRestored } = await openTerminal(t, 'ug -Q', {
    files: tree,
    env: { PRELOAD: '-r ./fault.cjs' },
  });
  await sees(/1 line in 1 file/);
  kill('SIGUSR2');
  t.regex(await seesRestored(2), /ug: internal error: injected/);
});

test('without a terminal it says so', (t) => {
  const options = { cwd: makeTree(), env: cleanEnvironment(), detached: true, encoding: 'utf8' };
  const result = spawnSync(process.execPath, [commandPath('ug'), '-Q'], options);
  t.like(result, { status: 2, stdout: '' });
  t.regex(result.stderr, /^ug: -Q needs a terminal/);
});
