import test from 'ava';
import fc from 'fast-check';
import { isUtf8 } from 'node:buffer';
import { spawnSync } from 'node:child_process';
import { render, renderBytes, testRows } from '../support/render.js';
import { testWith } from '../support/run.js';
import { seeded } from '../support/seeded.js';

const TWO = { a: 'owl owl\n', b: 'jay\n' };
const FORMULAS = { '=a': '=1\n+1\n-1\n@1\n\t1\n1=\n' };

testRows([
  ['--json crow', TWO, '[\n]\n'],
  ['--xml crow', TWO, '<grep>\n</grep>\n'],
  [
    '--xml -nkb jay',
    TWO,
    '<grep>\n  <file name="b">\n    <match line="1" column="1" offset="0">jay</match>\n  </file>\n</grep>\n',
  ],
  ['--csv -onb owl', TWO, '"a",1,0,"owl"\n"a",1,4,"owl"\n'],
  ['--csv -nT -c owl', TWO, '"a",1\n"b",0\n'],
  ['--csv -l owl', { 'a",b': 'owl' }, '"a"",b",true\n'],
  ['--csv 1', FORMULAS, '"\'=1"\n"\'+1"\n"\'-1"\n"\'@1"\n"\'\t1"\n"1="\n'],
  ['--csv -H 1=', FORMULAS, '"\'=a","1="\n'],
  ['--csv=raw -H ^=', FORMULAS, '"=a","=1"\n'],
  ['--format=%V%v ^=', FORMULAS, '"=1""="'],
]);

test('--json holds what the options ask for', async (t) => {
  const parsed = async (args) => JSON.parse(await render(['--json', '--width=3', ...args.split(' ')], TWO));
  const matches = [0, 4].map((offset) => ({ line: 1, column: offset + 1, offset, match: 'owl owl' }));
  t.deepEqual(await parsed('-unkb owl'), [{ file: 'a', matches }]);
  t.deepEqual(await parsed('-hc owl'), [{ matches: [{ match: 1 }] }, { matches: [{ match: 0 }] }]);
  t.deepEqual(await parsed('-L owl'), [{ file: 'b', matches: [{ match: false }] }]);
});

test('--json gives each entry the lines before and after it', async (t) => {
  const files = { a: '1\n2\nowl\n"4"\nowl owl\n6\n7\n8\nowl\n', b: 'owl\n' };
  const entries = async (...args) =>
    JSON.parse(await render(['--json', ...args, 'owl'], files)).flatMap(({ matches }) => matches);
  const line = (number, text = `${number}`) => ({ line: number, text });
  t.deepEqual(await entries('-nC1'), [
    { line: 3, match: 'owl', before: [line(2)], after: [line(4, '"4"')] },
    { line: 5, match: 'owl owl', before: [line(4, '"4"')], after: [line(6)] },
    { line: 9, match: 'owl', before: [line(8)], after: [] },
    { line: 1, match: 'owl', before: [], after: [] },
  ]);
  t.deepEqual((await entries('-oB1', '-A2', '-K5,8')).slice(0, 2), [
    { match: 'owl', before: [], after: [] },
    { match: 'owl', before: [], after: [{ text: '6' }, { text: '7' }] },
  ]);
});

testWith('posix')('--cpp keeps a name inside its comment and its string', async (t) => {
  const rows = (await render(['--cpp', 'owl'], { 'a\n"b\\': 'x\towl\n' })).split('\n').slice(7, 9);
  t.deepEqual(rows, ['  // a\\n"b\\x5c', '  { "a\\n\\"b\\\\", 1, 9, 2, "x\\towl" },']);
});

const PIECES = ['\0', '\x01', '\x1b', '\r', '\t', '"', '\\', '<', '&', ']]>', 'é', '😀', '\ufffe', 'a'.repeat(4095)];
const STRAYS = [[0xff], [0x80], [0xe2, 0x82], [0xed, 0xa0, 0x80], [0xc0, 0xaf]];
const pieces = fc.array(fc.constantFrom(...[...PIECES, ...STRAYS].map((piece) => Buffer.from(piece))));
const HOSTILE_LINES = fc.sample(pieces, seeded(300)).map((line) => Buffer.concat(line));
const HOSTILE = { 'a\n"<&\x01\udcff\\': Buffer.concat(HOSTILE_LINES.flatMap((line) => [line, Buffer.of(10)])) };

testWith('linux')('--json parses whatever the bytes, and keeps valid text exact', async (t) => {
  const output = await renderBytes(['--json', '-aH', ''], HOSTILE);
  t.true(isUtf8(output));
  const [{ file, matches }] = JSON.parse(output);
  t.is(file, 'a\n"<&\x01\ufffd\\');
  const squeeze = (text) => text.replace(/\ufffd+/g, '\ufffd');
  t.deepEqual(
    matches.map(({ match }) => squeeze(match)),
    HOSTILE_LINES.map((line) => squeeze(String(line))),
  );
});

testWith('python3', 'linux')('--xml parses whatever the bytes', async (t) => {
  const script = 'import sys, xml.etree.ElementTree as tree; print(len(tree.parse(sys.stdin.buffer).find("file")))';
  const input = await renderBytes(['--xml', '-aH', ''], HOSTILE);
  t.is(spawnSync('python3', ['-c', script], { input, encoding: 'utf8' }).stdout, `${HOSTILE_LINES.length}\n`);
});
