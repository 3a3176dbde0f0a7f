import test from 'ava';
import fc from 'fast-check';
import { tokenize } from '../../build/tui/draw/highlight.js';
import { paintRow } from '../../build/tui/draw/draw.js';
import { MARKER, plainBytesOf, MAX_ROW_BYTES, RowSplitter, spansOf } from '../../build/tui/search/rows.js';
import { repaint } from '../../build/tui/terminal/terminal.js';
import { graphemesOf, loadWidths } from '../../build/tui/text/glyphs.js';
import { paint, widthOf } from '../../build/tui/text/spans.js';
import { viewerCommand } from '../../build/tui/view/view-row.js';
import { withoutColors } from './support.js';
import { IS_WINDOWS, native } from '../support/run.js';
import { seeded } from '../support/seeded.js';

await loadWidths();

for (const [text, viewport, expected] of [
  ['hello', { width: 3 }, 'hel'],
  ['hello', { from: 3, width: 9 }, 'lo'],
  ['a\tb', { width: 9, tabs: 4 }, 'a   b'],
  ['a\tb', { from: 6, width: 9 }, '  b'],
  ['漢字x', { width: 3 }, '漢 '],
  ['漢字x', { from: 1, width: 4 }, ' 字x'],
  ['e\u0301e\u0301x', { width: 2 }, 'e\u0301e\u0301'],
  ['👩‍👩‍👧x', { width: 2 }, '👩‍👩‍👧'],
  ['\u0301x', { width: 9 }, '◌\u0301x'],
  ['\x1b[2J\x07\r\x7f', { width: 20 }, '^[[2J^G^M^?'],
  ['\x9b\u202e\udcff', { width: 30 }, '<U+009B><U+202E><FF>'],
  ['ab', { width: 4, fill: '7' }, 'ab  '],
]) {
  test(`paints ${JSON.stringify(text)} in ${JSON.stringify(viewport)}`, (t) => {
    t.is(withoutColors(paint([{ text }], viewport)), expected);
  });
}

test('a painted row starts and ends without a style', (t) => {
  t.is(paint([{ text: 'a' }, { text: 'b', style: '1;31' }], { width: 9 }), 'a\x1b[0;1;31mb\x1b[0m');
});

test('no text gets a control character through, or leaves its viewport', (t) => {
  const texts = fc.string({
    unit: fc.oneof(fc.string({ unit: 'binary', maxLength: 1 }), fc.constantFrom(...'\x1b\x9b\t[m漢')),
  });
  const isSafe = (text, from, width) => {
    const shown = withoutColors(paint([{ text }], { from, width }));
    return !/\p{Cc}/u.test(shown) && widthOf([{ text: shown }]) <= width;
  };
  t.notThrows(() => fc.assert(fc.property(texts, fc.nat(5), fc.nat(12), isSafe), seeded(500)));
});

test('long text is split into the same graphemes as short text', (t) => {
  const graphemes = ['x', ...Array(200).fill(['👩‍👩‍👧', 'e\u0301', '🇳🇱']).flat()];
  t.deepEqual([...graphemesOf(graphemes.join(''))], graphemes);
});

test("only the renderer's own escapes become styles", (t) => {
  const splitter = new RowSplitter(false);
  const output = Buffer.from(`${MARKER}12:é \x1b[31m${MARKER}\x1b[1;31mhit${MARKER}\x1b[m\r\n`);
  const [row] = Array.from(output, (byte) => splitter.push(Buffer.of(byte))).flat();
  t.is(row.line, 12);
  t.is(paint(spansOf(row), { width: 80 }), 'é \x1b[0;7m^[\x1b[0m[31m\x1b[0;1;31mhit\x1b[0m');
  t.is(plainBytesOf(row).toString(), 'é \x1b[31mhit\r\n');
});

test('a row beyond the limit is cut, and says so', (t) => {
  const rows = new RowSplitter(false).push(Buffer.from(`${'x'.repeat(2 * MAX_ROW_BYTES)}\nnext\n`));
  t.deepEqual(
    rows.map(({ bytes }) => bytes.slice(-8)),
    ['x [cut]\n', 'next\n'],
  );
});

for (const before of [0, 25, 38, 500, MAX_ROW_BYTES - 20, MAX_ROW_BYTES, 3 * MAX_ROW_BYTES]) {
  test(`a match after ${before} bytes is in view`, (t) => {
    const output = Buffer.from(`7:${'x'.repeat(before)}${MARKER}<needle${MARKER}>${'y'.repeat(2 * MAX_ROW_BYTES)}\n`);
    const splitter = new RowSplitter(false);
    const rows = [];
    for (let at = 0; at < output.length; at += 65_536) rows.push(...splitter.push(output.subarray(at, at + 65_536)));
    const shown = withoutColors(paintRow(rows[0], { width: 40 }));
    t.regex(shown, before < 38 ? /^7:x*needley+$/ : /^7:x+…x+needley+$/);
    t.is(shown.length, 40);
  });
}

test('only the rows that changed are sent', (t) => {
  const shown = { rows: ['a', 'b'], cursor: 1 };
  t.is(repaint(shown, shown), '');
  t.is(repaint(shown, { rows: ['a', 'c'] }), '\x1b[?25l\x1b[2H\x1b[2Kc');
});

for (const [pattern, syntax, isBoolean, expected] of [
  ['a+(b|\\d)[x)]\\.', 'ere', false, 'a meta:+ brace:( b meta:|\\d brace:) list:[x)] \\.'],
  ['(?<n>a){2,', 'perl', false, 'brace:(?<n> a brace:){2,'],
  ['a+\\(b*\\)', 'bre', false, 'a+ brace:\\( b meta:* brace:\\)'],
  ['a+[', 'fixed', false, 'a+['],
  ['"a+"|b-c', 'fixed', true, 'list:"a+" meta:| b-c'],
]) {
  test(`highlights ${pattern} as ${syntax}`, (t) => {
    const tokens = tokenize(pattern, syntax, isBoolean);
    t.is(tokens.map(({ kind, text }) => (kind === 'plain' ? text : `${kind}:${text}`)).join(' '), expected);
  });
}

for (const [option, environment, expected] of [
  ['', {}, `${IS_WINDOWS ? 'more' : 'less'} +7 ./-f`],
  ['', { PAGER: 'most -w' }, 'most -w +7 ./-f'],
  ['', { PAGER: 'most -w', EDITOR: 'vi' }, 'vi +7 ./-f'],
  ['', { VISUAL: '"my tools/code.cmd" -w', EDITOR: 'vi' }, '"my tools/code.cmd" -w --goto ./-f:7'],
  ['', { EDITOR: 'unheard-of' }, 'unheard-of +7 ./-f'],
  ['', { EDITOR: '/bin/code -w' }, '/bin/code -w --goto ./-f:7'],
  ['', { VISUAL: 'vim', EDITOR: 'ed' }, 'vim +7 ./-f'],
  ['', { PAGER: 'cat' }, 'cat ./-f'],
  ['vim', { PAGER: 'less' }, 'vim +7 ./-f'],
  ['xdg-open', {}, 'xdg-open ./-f'],
  ['+mine', {}, 'mine +7 ./-f'],
]) {
  test(`--view=${option} with ${JSON.stringify(environment)} runs ${expected}`, (t) => {
    t.is(viewerCommand(option, environment, '-f', 7).join(' '), expected.replace('./-f', native('./-f')));
  });
}
