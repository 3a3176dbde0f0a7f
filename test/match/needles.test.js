import assert from 'node:assert/strict';
import test from 'ava';
import fc from 'fast-check';
import { Kernel } from '../../build/kernel/kernel.js';
import { createPrefilter } from '../../build/match/literals/prefilter.js';
import { plainNeedle } from '../../build/match/literals/needle.js';
import { planFingerprints } from '../../build/match/literals/fingerprints.js';
import { literal } from '../../build/pattern/tree.js';
import { regexOf } from '../support/naive-matcher.js';
import { linesOf, matchesOf, prepare, specOf } from '../support/patterns.js';
import { seeded } from '../support/seeded.js';

const kernel = new Kernel();
const room = kernel.allocate(1 << 20);

/** Every place where one of the words stands, as `[start, end]`. */
function occurrences(words, text) {
  return words.flatMap((word) =>
    [...text.matchAll(new RegExp(`(?=${word})`, 'g'))].map(({ index }) => [index, index + word.length]),
  );
}

/** What is found lies in an occurrence, and none ends before it. */
function findsTheFirst(words, caseless, text, offset) {
  const prefilter = createPrefilter(kernel, regexOf(words.map((word) => literal(word, caseless))));
  const fold = (chars) => (caseless ? chars.toLowerCase() : chars);
  const start = room + offset;
  kernel.bytes.write(words[0] + text + words[0], start - words[0].length + 64, 'latin1');
  const all = occurrences(words.map(fold), fold(text));
  for (let from = 0; from <= text.length;) {
    const found = prefilter.findNeedle(start + 64 + from, start + 64 + text.length) - start - 64;
    const left = all.filter(([first]) => first >= from);
    assert.ok(left.every(([, end]) => end > found));
    assert.ok(found === text.length || left.some(([first]) => first <= found));
    from = found + 1;
  }
}

const letters = (minLength, maxLength) =>
  fc.string({ unit: fc.constantFrom(...'QZJXqzek_'), minLength, maxLength, size: 'max' });
const wordLists = fc
  .tuple(fc.integer({ min: 1, max: 13 }), fc.constantFrom(1, 2, 3, 6, 24, 40, 90))
  .chain(([least, maxLength]) => fc.array(letters(least, least + 4), { minLength: 1, maxLength, size: 'max' }));
/** A stretch of nothing, then the start of a word, which is often all of it. */
const pieces = fc.array(fc.tuple(fc.oneof(fc.nat(3), fc.nat(70), fc.nat(9000)), fc.nat(), fc.nat(24)), {
  maxLength: 40,
  size: 'max',
});

test('every kind of scanner finds the first needle, at any place and alignment', (t) => {
  const property = fc.property(wordLists, fc.boolean(), pieces, fc.nat(63), (words, caseless, parts, offset) => {
    const text = parts.map(([gap, which, kept]) => ' '.repeat(gap) + words[which % words.length].slice(0, kept));
    findsTheFirst(words, caseless, text.join(''), offset);
  });
  t.notThrows(() => fc.assert(property, seeded(300)));
});

test('a needle is found before, during and after the rest that a common pair takes', (t) => {
  const text = `${'QZ '.repeat(100)}${`${' '.repeat(65_531)}QZe`.repeat(9)}`;
  t.notThrows(() => findsTheFirst(['QZe'], false, text, 0));
});

test('every second byte is read for a few long needles only', (t) => {
  const strideOf = (words) => planFingerprints(words.split(' ').map((word) => plainNeedle(word, true))).stride;
  t.is(strideOf('Sherlock Holmes Watson'), 2);
  t.is(strideOf('Sherlock Holmes Dr'), 1);
  t.is(strideOf('january february march april august october monday tuesday friday saturday sunday'), 1);
});

for (const [pattern, word] of [
  ['quartz', 'quartz'],
  ['quartz|jinx', 'jinx'],
  ['-quartz-', '-quartz-'],
]) {
  test(`under -w, ${pattern} matches only where no word character stands on either side`, async (t) => {
    const ascii = Array.from({ length: 128 }, (_, code) => String.fromCharCode(code));
    const neighbours = ['', 'é', '٣', '—', ...ascii.filter((char) => char !== '\n')];
    const lines = neighbours.flatMap((char) => [char + word, word + char, `${char}${word} ${word}`]);
    const wholeWord = new RegExp(`(?<![\\p{L}\\p{N}_])${word}(?![\\p{L}\\p{N}_])`, 'u');
    const found = await linesOf(specOf(pattern, { extent: 'word' }), lines.join('\n'));
    t.deepEqual(
      found,
      lines.filter((line) => wholeWord.test(line)),
    );
  });
}

const BESIDE_CLASSES = [
  [String.raw`\d+\.\d+`, 'a.b\n1.x\n1.5\n٣.٥\nx٣.5\né.é', ['1.5', '٣.٥', '٣.5']],
  [String.raw`[^\x00-\x7f]+`, 'plain\nnaïve\n\udcff\n🍐', ['ï', '\udcff', '🍐']],
  [String.raw`\s-\s`, 'a-b\na -\n- b\na - b\na\u2003-\u2003b', [' - ', '\u2003-\u2003']],
];

for (const [pattern, text, expected] of BESIDE_CLASSES) {
  test(`the edges of the classes in ${pattern} are needles that lose no match`, async (t) => {
    t.truthy((await prepare(specOf(pattern), text)).pattern.matcher.literals);
    t.deepEqual(await matchesOf(specOf(pattern), text), expected);
  });
}

test('a needle is found where its one byte beyond ASCII lies in the next segment of the scan, or in the last', (t) => {
  const words = ['équizzable', 'èquizzable', 'quizzableé', 'quizzableè', 'quizzables'];
  const prefilter = createPrefilter(kernel, regexOf(words.map((word) => literal(word, false))));
  for (const word of words) {
    for (let start = 490; start < 520; start++) {
      kernel.bytes.fill('.', room, room + 1024).write(word, room + start);
      const found = prefilter.findNeedle(room, room + 1024) - room;
      t.true(found >= start && found <= start + word.length, `${word} at ${start}`);
    }
  }
});
