import test from 'ava';
import { matchesOf, specOf } from '../support/patterns.js';

const r = String.raw;
const SMART = { caseMode: 'smart' };
const DECOMPOSED = 'cafe\u0301';

for (const [pattern, text, expected, options] of [
  [r`\w+`, `น้ำ ${DECOMPOSED}s`, ['น้ำ', `${DECOMPOSED}s`]],
  [r`\W`, `${DECOMPOSED}!`, ['!']],
  [r`cafe\b`, DECOMPOSED, []],
  [r`\bs`, `${DECOMPOSED}s`, []],
  ['cafe', `${DECOMPOSED} cafe`, ['cafe'], { extent: 'word' }],
  [r`\p{Lu}x`, 'Ax ax AX', ['Ax'], SMART],
  ['[[:upper:]]x', 'Ax ax AX', ['Ax'], SMART],
  [r`\x41`, 'aA', ['A'], SMART],
  [r`\x61`, 'aA', ['a', 'A'], SMART],
  [r`[\x{80}-\x{ffff}]`, 'ask €', ['€'], SMART],
  [r`[@-\[]`, 'aA', ['A'], SMART],
  [r`\p{IsLatinExtended-A}`, 'sſ', ['ſ'], SMART],
  [r`a[ -~]\w\S[а-я]`, 'A-bcЖ', ['A-bcЖ'], SMART],
  [r`\p{IsBasicLatin}+`, 'ab é\nc', ['ab ', 'c']],
  [r`[\p{InGreek}\p{Block=Latin-1 Supplement}]+`, 'aéαἀ', ['éα']],
  [r`\P{IsBasicLatin}`, 'a🍐', ['🍐']],
  [r`\p{IsEmoticons}`, '🍐😀', ['😀']],
]) {
  for (const syntax of ['ere', 'perl']) {
    test(`${syntax} ${pattern} in ${JSON.stringify(text)}`, async (t) => {
      t.deepEqual(await matchesOf(specOf(pattern, { syntax, ...options }), text), expected);
    });
  }
}

test('the ends of a word lie beyond its combining marks', async (t) => {
  t.deepEqual(await matchesOf(specOf(r`\<s|e\>`), `${DECOMPOSED}s`), []);
});

test('an unknown block is an error', async (t) => {
  await t.throwsAsync(matchesOf(specOf(r`\p{IsAtlantean}`), ''), { message: /IsAtlantean/ });
});
