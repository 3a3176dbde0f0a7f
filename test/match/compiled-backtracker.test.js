// The backtracker's WebAssembly form, held to its interpreter.
import assert from 'node:assert/strict';
import test from 'ava';
import fc from 'fast-check';
import { bytesOf } from '../../build/base/os-string.js';
import { Kernel } from '../../build/kernel/kernel.js';
import { Backtracker } from '../../build/match/backtrack/backtracker.js';
import { confirmedBy, everyLine } from '../../build/match/confirm.js';
import { endsAtByte } from '../../build/match/line-ends.js';
import { LineList } from '../../build/match/line-list.js';
import { Match } from '../../build/match/matcher.js';
import { SpanList } from '../../build/match/span-list.js';
import { parsePattern } from '../../build/pattern/parse.js';
import { MatchCursor } from '../../build/search/match-cursor.js';
import { runInProcess } from '../support/in-process.js';
import { specOf } from '../support/patterns.js';
import { patternsOf, textsOf } from '../support/random-patterns.js';
import { seeded } from '../support/seeded.js';

const LF = 10;
const GROUPS = 3;
const kernel = new Kernel();

const entryOf = ({ start, end, groups }) => [
  start,
  end,
  ...Array.from({ length: 2 * GROUPS }, (_, at) => groups[2 + at] ?? -1),
];

/** Every match in a subject, and how the search ends. */
function matchesIn(backtracker, regex, subject) {
  const cursor = new MatchCursor(kernel, backtracker, regex.unicode);
  cursor.startLine(subject.start, subject.end);
  Object.assign(cursor.subject, subject);
  const found = [];
  let outcome;
  while ((outcome = cursor.next()) === 'found') found.push(entryOf(cursor.match));
  return outcome === 'undecided' ? [...found, cursor.match.start] : found;
}

/** What the loops over many lines find: the lines, and the matches up to the place where they leave off. */
function inBatches(backtracker, range) {
  const [lines, spans, match] = [new LineList(kernel), new SpanList(kernel, GROUPS), new Match()];
  const findMatch = backtracker.findMatch.bind(backtracker);
  confirmedBy(findMatch, everyLine(endsAtByte(kernel, LF)), backtracker.retainLines)(range.start, range.end, lines);
  const stop = backtracker.spanLister(everyLine(endsAtByte(kernel, LF)))(range, range.start, spans);
  const entries = Array.from({ length: spans.length }, (_, index) => (spans.copyTo(match, index), entryOf(match)));
  return { lines: Array.from({ length: lines.length }, (_, index) => lines.start(index)), entries, stop };
}

async function assertSame(term, options, text) {
  const parsed = await parsePattern(specOf(term, { captures: true, ...options })).catch(() => fc.pre(false));
  const { regex } = parsed;
  kernel.release();
  const bytes = bytesOf(`${text}\n`);
  const start = kernel.allocate(bytes.length);
  const end = start + bytes.copy(kernel.bytes, start);
  const [compiled, interpreted] = [true, false].map((compiles) => new Backtracker(regex, kernel, { compiles }));
  fc.pre(compiled.retainLines !== undefined);
  const subjects = [];
  for (let at = start; at < end && !regex.spansLines; at = subjects.at(-1).end + 1) {
    subjects.push({ start: at, end: kernel.bytes.indexOf(LF, at) });
  }
  if (regex.spansLines) subjects.push({ start, end, endsInput: true }, { start, end, endsInput: false });
  const run = (backtracker) => {
    try {
      return subjects.map((subject) => matchesIn(backtracker, regex, subject));
    } catch (error) {
      if (error.name !== 'LimitError') throw error;
      return error.message;
    }
  };
  const [found, expected] = [run(compiled), run(interpreted)];
  assert.equal(JSON.stringify(found), JSON.stringify(expected));
  if (regex.spansLines || typeof expected === 'string') return;

  const { lines, entries, stop } = inBatches(compiled, { start, end });
  assert.deepEqual(
    lines,
    subjects.filter((_, index) => expected[index].length > 0).map((subject) => subject.start),
  );
  assert.deepEqual(entries, stop === end ? expected.flat() : expected.flat().slice(0, entries.length));
}

const TEXT = textsOf(
  'ab \n',
  ['A', 'k', '\u212a', 'é', 'É', '🍐', '\r\n', '\udcc3', '\udca9', '                  '],
  40,
);
const OPTIONS = fc.record({
  unicode: fc.nat(4).map(Boolean),
  caseMode: fc.constantFrom('sensitive', 'sensitive', 'insensitive'),
  emptyMatches: fc.boolean(),
});
const ATOMS = String.raw`a a a b b ab abab\x20 k é . . \w \w \W \s [ab] [^a] \1 \1 \2 (a|b) (\w+)`;
const REPEATS = '* + ? *? +? ?? {2} {1,2} {0,2}? {2,}';

const LANGUAGES = {
  perl: {
    atoms: String.raw`${ATOMS} ${ATOMS} \X \n (?1) (?2) (?R)`,
    places: String.raw`^ $ \b \B ^ $ \b \B \K \G \z (?<=a) (?<=é|a\w{1,2}) (?<!\w) (*SKIP) (*PRUNE) (*COMMIT) (*THEN) (*F) (*ACCEPT)`,
    groups: '( ( ( ( (?: (?> (?= (?! (?(1) (?(R) (?(R1) (?(?=a)',
    repeats: `${REPEATS} *+ ++`,
  },
  ere: { atoms: ATOMS, places: String.raw`^ $ \b \< \>`, groups: '( ( (?=', repeats: REPEATS },
  javascript: { atoms: ATOMS, places: String.raw`^ $ \b`, groups: '( ( (?: (?<= (?<! (?=', repeats: REPEATS },
};

for (const [syntax, language] of Object.entries(LANGUAGES)) {
  test.serial(`random ${syntax} patterns match as in the interpreter`, async (t) => {
    const term = patternsOf(language).map((text) => ({ text, syntax, flags: 'm' }));
    await t.notThrowsAsync(fc.assert(fc.asyncProperty(term, OPTIONS, TEXT, assertSame), seeded(400)));
  });
}

test('lines that are too hard for the compiled form keep their place among the others', async (t) => {
  const [deep, slow] = [`${'('.repeat(20_000)}${')'.repeat(20_000)}`, `${'a'.repeat(40)} ac`];
  const files = { text: `()\n${deep}\nac\n${slow}\n${'() '.repeat(9000)}\n` };
  const search = (flag) => runInProcess('ugrep', ['-P', flag, String.raw`\((?R)?\)|(?:a+)+(?=c)`, 'text'], { files });
  t.is((await search('-c')).stdout, '5\n');
  t.is((await search('-o')).stdout, `()\n${deep}\na\na\n${'()\n'.repeat(9000)}`);
});

test('groups in a long line of many matches take linear time', async (t) => {
  const files = { text: `${'a'.repeat(200_000)}\n` };
  const { stdout } = await runInProcess('ugrep', ['-P', '--replace=%2', '(a).*b|(a)', 'text'], { files });
  t.is(stdout, files.text);
});
