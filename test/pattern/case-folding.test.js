import test from 'ava';
import { caseVariants } from '../../build/pattern/case-folding.js';

test('case variants are those of a Unicode RegExp', (t) => {
  const everyChar = Array.from({ length: 0x20000 }, (_, code) => String.fromCodePoint(code));
  const cased = everyChar.filter((char) => /[\p{CWCM}\p{CWCF}]/u.test(char));
  const text = cased.join('');
  const ours = (char) => String.fromCodePoint(...caseVariants(char.codePointAt(0), true).toSorted((a, b) => a - b));
  const wrong = cased.filter((char) => ours(char) !== text.match(new RegExp(char, 'giu')).join(''));
  t.deepEqual(wrong, []);
});

test('outside Unicode only ASCII letters have cases', (t) => {
  t.deepEqual(caseVariants(0x6b, false), [0x6b, 0x4b]);
  t.deepEqual(caseVariants(0xe9, false), [0xe9]);
  t.deepEqual(caseVariants(0x40, false), [0x40]);
});
