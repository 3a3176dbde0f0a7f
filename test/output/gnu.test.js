import test from 'ava';
import { runInProcess } from '../support/in-process.js';
import { testRows } from '../support/render.js';

const GNU = { program: 'grep' };
const withColors = (GREP_COLORS) => ({ ...GNU, env: { GREP_COLORS } });
const TWO = { a: 'an owl\r\n\n', b: 'jay\nowl\n' };

testRows([
  ['--color=always -n an', TWO, '‹35›ĸa‹›ĸ‹36›ĸ:‹›ĸ‹32›ĸ1‹›ĸ‹36›ĸ:‹›ĸ‹01;31›ĸan‹›ĸ owl\r\n', GNU],
  ['--color=always -h n', TWO, '‹1›a‹4›n‹›‹1› owl‹›\r\n', withColors('sl=1:ms=4:ne')],
  ['--color=always -h n', TWO, '‹1›an owl‹›\r\n', withColors('sl=1:ms=:ne')],
  ['-hb owl', TWO, '0:an owl\r\n4:owl\n', GNU],
  ['-hob w*', TWO, '4:w\n5:w\n', GNU],
  ['-hnTv jay', TWO, ' 1:\tan owl\r\n 2:\n2:\towl\n', GNU],
  ['-hA1 owl', TWO, 'an owl\r\n\n--\nowl\n', GNU],
  ['-hA1 owl', { bin: 'owl\0', a: 'owl\n', again: 'owl\0' }, '--\nowl\n', GNU],
  ['--null-data -c owl', TWO, 'a:1\nb:1\n', GNU],
  ['-Ic owl', { bin: 'owl\0' }, '0\n', GNU],
]);

test('binary files and lines that are not UTF-8 are reported beside the output', async (t) => {
  const files = { bin: 'owl\0', latin: Buffer.from('owl 1\nowl \xe9\nowl 3\n', 'latin1') };
  t.like(await runInProcess('grep', ['-h', 'owl', 'bin', 'latin'], { files, env: { LC_ALL: 'C.UTF-8' } }), {
    stdout: 'owl 1\nowl 3\n',
    stderr: 'grep: bin: binary file matches\ngrep: latin: binary file matches\n',
  });
});
