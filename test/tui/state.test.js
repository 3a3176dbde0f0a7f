// Presses keys and looks at the picture, with no terminal and no search.
import test from 'ava';
import fc from 'fast-check';
import { defaultSettings } from '../../build/options/settings.js';
import { draw } from '../../build/tui/draw/draw.js';
import { themeOf } from '../../build/tui/draw/highlight.js';
import { MARKER, RowSplitter } from '../../build/tui/search/rows.js';
import { press } from '../../build/tui/state/keymap.js';
import { firstQuery, settingsOf } from '../../build/tui/state/query.js';
import { currentRow, firstState, showResults } from '../../build/tui/state/state.js';
import { TOGGLES } from '../../build/tui/state/toggles.js';
import { loadWidths } from '../../build/tui/text/glyphs.js';
import { widthOf } from '../../build/tui/text/spans.js';
import { withoutColors } from './support.js';
import { native } from '../support/run.js';
import { seeded } from '../support/seeded.js';

await loadWidths();

const THEME = themeOf({});
const PATHS = ['lib/deep/a.c', 'lib/b.c', 'top.c'];

/** Three files, each with a heading and three lines. */
function sampleResults() {
  const splitter = new RowSplitter(false);
  const rows = PATHS.flatMap((path, index) => {
    splitter.open({ path, members: [], binary: false });
    const lines = [10, 20, 30].map((line) => `${MARKER}${line}:line ${line} of ${path}\n`);
    return splitter.push(Buffer.from(`${index > 0 ? '\n' : ''}${path}\n${lines.join('')}`));
  });
  return { rows, phase: 'done', sources: 3, warnings: 0, totals: { count: 9, sourcesSelected: 3, sourcesSearched: 5 } };
}

/** The state after some keys. Words in angle brackets are named keys. */
function after(keys, settings = {}, size = { columns: 60, rows: 6 }) {
  const state = firstState(firstQuery({ ...defaultSettings(), query: true, ...settings }, { environment: {} }), size);
  showResults(state, sampleResults());
  for (const [text, name] of keys.matchAll(/<([^>]+)>|./gsu)) {
    state.request = press(state, name ? { kind: 'named', name } : { kind: 'text', text });
  }
  return state;
}

const screenOf = (state) => draw(state, THEME).rows.map((row) => withoutColors(row).trimEnd());

test('the screen has a prompt, the results and a status line', (t) => {
  t.deepEqual(screenOf(after('line<alt-i>')), [
    'Q> line',
    'lib/deep/a.c',
    'line 10 of lib/deep/a.c',
    'line 20 of lib/deep/a.c',
    'line 30 of lib/deep/a.c',
    native(' -i -+ -r      F2 opens lib/deep/a.c:10  9 lines in 3 files'),
  ]);
});

for (const [keys, expected] of [
  ['ac<left>b', 'ab|c'],
  ['abc<home><delete><end><backspace>', 'b|'],
  ['e\u0301👩‍👩‍👧<backspace><left>', '|e\u0301'],
  ['one two.three<ctrl-left><ctrl-left><ctrl-k>', 'one |'],
  ['one two <alt-backspace>', 'one |'],
  ['one two<ctrl-a><ctrl-right><ctrl-u>', '| two'],
  ['<backspace><left><delete>', '|'],
]) {
  test(`editing: ${keys}`, (t) => {
    const { before, after: rest } = after(keys).query.pattern;
    t.is(`${before}|${rest}`, expected);
  });
}

test('the cursor counts columns, and stays in sight', (t) => {
  t.is(draw(after('漢e\u0301'), THEME).cursor, 6);
  const long = after(`${'x'.repeat(100)}end`);
  t.is(draw(long, THEME).cursor, 59);
  t.regex(screenOf(long)[0], /^Q> x{53}end$/);
});

for (const [keys, expected] of [
  ['<alt-n><alt-w>', { lineNumber: true, wholeWords: true }],
  ['<alt-l><alt-l>', { list: undefined }],
  ['<ctrl-o>F<alt-P>', { syntax: 'perl' }],
  ['<alt-C>', { before: 3, after: 3 }],
  ['<alt-A><alt-}>', { before: undefined, after: 4 }],
  ['<alt-}><alt-}><alt-{>', { before: 1, after: 1 }],
  ['<alt-]><alt-]>', { fuzzy: { maxErrors: 2 } }],
  ['<alt-Z><alt-[>', { fuzzy: undefined }],
  ['<alt-r>', { maxDepth: 1 }],
  ['<alt-#><alt-^>', { sort: { key: 'size', reversed: true } }],
  ['a<alt-g>*.c,!b*<enter>b', { pattern: 'ab', globs: [{ glob: '*.c' }, { glob: 'b*', action: 'exclude' }] }],
  ['<f1><alt-i>x', { caseMode: 'insensitive', pattern: '' }],
  ['<alt-!>', { sort: { key: 'created' } }],
  ['a<ctrl-x>b<alt-i><tab><ctrl-r>', { paths: [], pattern: 'a', caseMode: 'sensitive' }],
  ['abc<home><ctrl-d>', { pattern: 'bc' }],
  ['<tab>', { paths: ['lib'] }],
  ['<tab><tab><tab><tab>', { paths: [native('lib/deep/a.c')] }],
  ['a<tab>b<alt-i><shift-tab>', { paths: [], pattern: 'a', caseMode: 'sensitive' }],
  ['<shift-tab><shift-tab>', { paths: [native('../..')] }],
]) {
  test(`options: ${keys}`, (t) => t.like(settingsOf(after(keys).query), expected));
}

test('every toggle turns its flag on and off', (t) => {
  for (const { key, flag } of TOGGLES) {
    const isOn = (presses) => flag(after(`<alt-${key}>`.repeat(presses)).query.settings) !== undefined;
    t.deepEqual([isOn(1), isOn(2)], [!isOn(0), isOn(0)], key);
  }
});

test('ALT-@ lifts the restrictions on files, and puts them back', (t) => {
  const ignoreFiles = ['.gitignore'];
  t.deepEqual(settingsOf(after('<alt-@>', { ignoreFiles }).query).ignoreFiles, []);
  t.deepEqual(settingsOf(after('<alt-@><alt-@>', { ignoreFiles }).query).ignoreFiles, ignoreFiles);
});

test('the patterns of -e move to the prompt, and the others stay', (t) => {
  const negative = { text: 'c', role: 'negative' };
  const clauses = [[{ text: 'a', role: 'match' }, { text: 'b', role: 'match' }, negative]];
  t.like(settingsOf(after('', { clauses }).query), { pattern: 'a|b', clauses: [[negative]] });
});

for (const [keys, expected] of [
  ['<down><down><up>', 'line 10 of lib/deep/a.c'],
  ['<page-down>', 'line 30 of lib/deep/a.c'],
  ['<wheel-down><wheel-down>', 'line 10 of lib/b.c'],
  ['<ctrl-end><down>', 'line 30 of top.c'],
  ['a<ctrl-d>', 'line 30 of lib/deep/a.c'],
  ['a<left><ctrl-d>', 'lib/deep/a.c'],
  ['<ctrl-d><ctrl-g>', 'lib/deep/a.c'],
  ['<ctrl-s><ctrl-x><ctrl-end><ctrl-r>', 'lib/b.c'],
  ['<down><f4>', 'line 10 of lib/deep/a.c'],
  ['<page-up>', 'lib/deep/a.c'],
  ['<ctrl-s>', 'lib/b.c'],
  ['<ctrl-s><ctrl-s><ctrl-s>', 'top.c'],
  ['<ctrl-end><ctrl-w><ctrl-w>', 'lib/b.c'],
  ['<down><right>', 'of lib/deep/a.c'],
  ['<down><wheel-right><left>', 'line 10 of lib/deep/a.c'],
]) {
  test(`scrolling: ${keys}`, (t) => t.is(screenOf(after(keys))[1], expected));
}

test('a heading or a blank row stands for the line below it', (t) => {
  t.like(currentRow(after('<page-down><down>')), { source: { path: 'lib/b.c' }, line: 10 });
});

test('selecting marks rows, and the screen follows the cursor', (t) => {
  const state = after('<enter><down><enter><down> <down>');
  t.deepEqual([...state.selection.flipped], [1, 3]);
  t.deepEqual(screenOf(state).slice(1, 5), ['  line 20 of lib/deep/a.c', ' *line 30 of lib/deep/a.c', '', '> lib/b.c']);
  t.regex(screenOf(after('<enter>a<delete><escape><escape>')).at(-1), /Exit and print all but 1 line\?/);
});

for (const [keys, settings, expected] of [
  ['<escape>', {}, undefined],
  ['<escape>n', {}, undefined],
  ['<escape>y', {}, 'quit'],
  ['<escape>', { confirm: false }, 'quit'],
  ['<enter><escape>', { confirm: false }, undefined],
  ['<f1><escape>', { confirm: false }, undefined],
  ['<ctrl-q>', {}, 'quit'],
  ['<f1><ctrl-c>', {}, 'interrupt'],
  ['<f2>', {}, 'view'],
]) {
  test(`${keys} with ${JSON.stringify(settings)} asks for ${expected}`, (t) =>
    t.is(after(keys, settings).request, expected));
}

test('a fault is marked in the pattern and explained, above the last results', (t) => {
  const state = { ...after('ab[c'), fault: { message: 'missing ]', position: 2 } };
  t.true(draw(state, THEME).rows[0].includes(`${THEME.error}m[\x1b`));
  t.deepEqual([screenOf(state)[1], screenOf(state)[5]], ['lib/deep/a.c', ' missing ]']);
});

test('the help shows which options are on, and scrolls to its end', (t) => {
  t.regex(screenOf(after('<alt-w><ctrl-z>', {}, { columns: 80, rows: 40 })).join('\n'), /ALT-w \[x\] whole words/);
  t.regex(screenOf(after('<f1><ctrl-end>')).join('\n'), /depth 9/);
});

test('any keys on any screen give a picture that fits', (t) => {
  const names = 'enter escape tab shift-tab f1 ctrl-t ctrl-s ctrl-w page-down up right alt-g alt-l backspace'.split(
    ' ',
  );
  const keys = fc.array(fc.constantFrom(...names.map((name) => `<${name}>`), ...'a漢[\x1b'));
  const fits = (pressed, columns, rows) => {
    const picture = draw(after(pressed.join(''), {}, { columns, rows }), THEME);
    return (
      picture.rows.length === rows && picture.rows.every((row) => widthOf([{ text: withoutColors(row) }]) <= columns)
    );
  };
  const side = fc.integer({ min: 1, max: 30 });
  t.notThrows(() => fc.assert(fc.property(keys, side, side, fits), seeded(300)));
});

test('under --keep-case, the patterns of -e are alternatives in the prompt, whatever the syntax', (t) => {
  const clauses = [['userId', 'ownerId'].map((text) => ({ text, role: 'match' }))];
  t.is(screenOf(after('', { keepCase: true, syntax: 'fixed', clauses }))[0], 'F> userId|ownerId');
});
