import test from 'ava';
import fc from 'fast-check';
import { linesOf, prepare, specOf } from '../support/patterns.js';
import { seeded } from '../support/seeded.js';

/** `edits` is written as for -Z, such as `+~2`. */
function fuzzy(pattern, edits, options) {
  const allows = (mark) => edits.includes(mark) || /^\d+$/.test(edits);
  const kinds = { insertions: allows('+'), deletions: allows('-'), substitutions: allows('~') };
  return specOf(pattern, { fuzzy: { maxErrors: Number(/\d+/.exec(edits)), ...kinds }, ...options });
}

async function costedMatches(spec, text) {
  return Array.from((await prepare(spec, text)).matches(), (match) => `${match.text}:${match.cost}`);
}

/** Pattern, edits, text, each match with its cost, options. */
const CASES = [
  ['quince', '1', 'quince quinse qince quiince kuince', ['quince:0', 'quinse:1', 'qince:1', 'quiince:1']],
  ['quince', '+1', 'qince quiince quinse', ['quiince:1']],
  ['quince', '-2', 'qnce quiince', ['qnce:2']],
  ['quince', '~1', 'quinc\nquinc\r\nquinçe', ['quinçe:1']],
  ['quince', '1', 'qquince', ['quince:0']],
  ['.uince', '1', 'kuinse', ['kuinse:1']],
  ['gr[ae]y(ish)?', '1', 'groyish', ['groyish:1']],
  ['QUINCE', '1', 'Quinse', ['Quinse:1'], { caseMode: 'insensitive' }],
  ['quince', '1', 'quinces quincess', ['quinces:1'], { extent: 'word' }],
  ['quince', '1', 'quinc\na quince', ['quinc:1'], { extent: 'line' }],
  ['<<.*?>>', '1', '<<a>> <<b>>', ['<<a>>:0', '<<b>>:0']],
  ['fig\\nplum', '1', 'fog\nplum\nfig\n\nplum', ['fog\nplum:1']],
  [['quince', { text: 'quince', role: 'negative' }], '1', 'quince, quinse', ['quinse:1'], { extent: 'word' }],
  ['quince -medlar', '1', 'quinse meddlar\nqince', ['qince:1'], { boolean: true }],
  ['😀bcdef', '1', `${'.'.repeat(300)}😀😀cdef${'.'.repeat(300)}`, ['😀😀cdef:1']],
];

for (const [pattern, edits, text, expected, options] of CASES) {
  test(`-Z${edits} ${JSON.stringify([pattern, text.slice(0, 40)])}`, async (t) => {
    t.deepEqual(await costedMatches(fuzzy(pattern, edits, options), text), expected);
  });
}

test('what cannot be matched with edits is refused', async (t) => {
  await t.throwsAsync(prepare(fuzzy('(a)\\1', '1'), ''), { message: /needs backtracking/ });
  await t.throwsAsync(prepare(fuzzy('a{1000}', '200'), ''), { message: /too large for -Z200/ });
});

/** The fewest edits that turn `word` into `text`, whose first characters must agree. */
function distance(word, text, { insertions, deletions, substitutions }) {
  if (word[0] !== text[0]) return Infinity;
  const [insert, remove, replace] = [insertions, deletions, substitutions].map((allowed) => (allowed ? 1 : Infinity));
  let row = Array.from(text, (_, length) => length && length * insert);
  for (const letter of word.slice(1)) {
    const above = row;
    row = [above[0] + remove];
    for (let at = 1; at < text.length; at++) {
      row[at] = Math.min(above[at] + remove, row[at - 1] + insert, above[at - 1] + (text[at] === letter ? 0 : replace));
    }
  }
  return row.at(-1);
}

const word = (minLength, maxLength) => fc.string({ unit: fc.constantFrom(...'abcé'), minLength, maxLength });

test('lines and costs agree with the edit distance to the words of the pattern', async (t) => {
  const edits = fc.tuple(fc.constantFrom('', '', '+', '-', '~', '+-', '+~', '-~'), fc.integer({ min: 1, max: 3 }));
  const lines = fc.array(word(0, 10), { minLength: 12, maxLength: 12 });
  const property = fc.asyncProperty(word(1, 4), word(0, 2), word(0, 2), word(0, 3), edits, lines, async (...sample) => {
    const [head, left, right, tail, [kinds, count], texts] = sample;
    const spec = fuzzy(`${head}(${left}|${right})${tail}`, kinds + count);
    const costOf = (text) => Math.min(...[left, right].map((part) => distance(head + part + tail, text, spec.fuzzy)));
    const lowestIn = (line) =>
      Math.min(
        ...[...line].flatMap((_, start) =>
          [...line.slice(start)].map((_, last) => costOf(line.substr(start, last + 1))),
        ),
      );

    t.deepEqual(
      await linesOf(spec, texts.join('\n')),
      texts.filter((line) => lowestIn(line) <= count),
    );
    const matches = [...(await prepare(spec, texts.join('\n'))).matches()];
    t.deepEqual(
      matches.map((match) => match.cost),
      matches.map((match) => costOf(match.text)),
    );
    t.is(Math.min(count + 1, ...matches.map((match) => match.cost)), Math.min(count + 1, ...texts.map(lowestIn)));
  });
  await fc.assert(property, seeded(150));
});
