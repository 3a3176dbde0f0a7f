import test from 'ava';
import fc from 'fast-check';
import * as grams from '../../../build/index/format/grams.js';
import { queryOf } from '../../../build/index/query/pattern-query.js';
import { parsePattern } from '../../../build/pattern/parse.js';
import { specOf } from '../../support/patterns.js';
import { seeded } from '../../support/seeded.js';

async function queryFor(text, options) {
  return queryOf(await parsePattern(specOf(text, options)));
}

/** Whether the query lets a text through, by a filter that is too large for chance to matter. */
function admits(query, text) {
  const filter = new Int32Array(1 << 12);
  for (const mark of [grams.markShortGrams, grams.markLongGrams, grams.markCapitalGrams]) {
    Buffer.from(text).reduce((before, byte) => mark(filter, Buffer.of(byte), before), 0);
  }
  const holds = (part) => {
    if (typeof part === 'number') return ((filter[(part >>> 5) % filter.length] >>> part) & 1) === 1;
    return part.kind === 'any' ? part.parts.some(holds) : part.parts.every(holds);
  };
  return holds(query);
}

const PERL = { syntax: 'perl' };
const CASELESS = { caseMode: 'insensitive' };

// A pattern, texts that it must let through, and texts that it should rule out.
const CASES = [
  ['needle', ['a needle'], ['need a ladle', 'needl eedle']],
  ['PM_RESUME', ['xPM_RESUMEy'], ['pm_resume', 'PM_RES ESUME _RESU']],
  ['PM_RESUME', ['pm_Resume'], ['pm_res esume _resu'], CASELESS],
  ['[Pp]M_RESUME', ['pM_RESUME'], ['pm_resume']],
  ['plum|cherry', ['plum', 'cherry'], ['plus cher']],
  ['colou?r', ['color', 'colour'], ['colo r']],
  ['gr[ae]y', ['gray', 'grey'], ['griy']],
  ['open\\w+close', ['openxclose'], ['open', 'close']],
  ['x(ab)+y', ['xababy'], ['xa ab by']],
  ['a{9}', ['aaaaaaaaa'], ['aaa']],
  ['ab|needle', ['ab'], []],
  ['one\\ntwo', ['one\ntwo'], ['one\nto']],
  ['last\\n', ['last'], ['lost']],
  ['mask', ['MASK', 'maſ\u212a'], ['mast'], CASELESS],
  ['шерлок', ['ШЕРЛОК', 'шЕрЛоК'], ['шёлк'], CASELESS],
  ['\\xc3\\xa9t', ['ét'], ['èt'], { unicode: false }],
  ['(?<=key=)\\d+(?!unit)', ['key=1'], ['kay=1'], PERL],
  ['(abc)\\1def', ['abcabcdef'], ['abcabc'], PERL],
  ['abc(*ACCEPT)def', ['abc'], [], PERL],
  ['plum fig|lime -pear', ['plum fig', 'lime plum pear'], ['plum pear', 'fig'], { boolean: true }],
  ['-pear', ['', 'pear'], [], { boolean: true }],
];

for (const [pattern, admitted, ruledOut, options] of CASES) {
  test(`the query for ${pattern} ${JSON.stringify(options ?? {})}`, async (t) => {
    const query = await queryFor(pattern, options);
    for (const text of admitted) t.true(admits(query, text), text);
    for (const text of ruledOut) t.false(admits(query, text), text);
  });
}

/** Pairs of a pattern and a text that it matches. */
const { matching } = fc.letrec((tie) => {
  const atoms = [
    ['a', 'a'],
    ['B', 'B'],
    ['cde', 'cde'],
    ['Fg', 'Fg'],
    ['ST_U', 'ST_U'],
    ['[vV]', 'V'],
    ['é', 'é'],
    ['[hI]', 'I'],
    ['[j-r]', 'k'],
    ['.', 'ж'],
    ['\\w', '_'],
  ];
  const several = fc.array(tie('matching'), { minLength: 2, maxLength: 4 });
  const patterns = (items) => items.map(([pattern]) => pattern);
  const sequence = several.map((items) => [patterns(items).join(''), items.map(([, text]) => text).join('')]);
  const choice = fc
    .tuple(several, fc.nat())
    .map(([items, n]) => [`(${patterns(items).join('|')})`, items[n % items.length][1]]);
  const repeat = fc
    .tuple(tie('matching'), fc.nat(5), fc.nat(2), fc.nat(2))
    .map(([[pattern, text], min, more, spare]) => [
      `(${pattern}){${min},${min + more + spare}}`,
      text.repeat(min + more),
    ]);
  return {
    matching: fc.oneof(
      { maxDepth: 3, depthSize: 'xlarge' },
      fc.constantFrom(...atoms),
      sequence,
      sequence,
      choice,
      repeat,
    ),
  };
});

test('no query rules out a text that its pattern matches', async (t) => {
  const isSound = async ([pattern, text], ignoresCase) =>
    admits(await queryFor(pattern, ignoresCase ? CASELESS : {}), ignoresCase ? text.toUpperCase() : text);
  await t.notThrowsAsync(fc.assert(fc.asyncProperty(matching, fc.boolean(), isSound), seeded(1000)));
});
