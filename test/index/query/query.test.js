import test from 'ava';
import fc from 'fast-check';
import { FilterBuilder } from '../../../build/index/build/filter-builder.js';
import { SAME_READER } from '../../../build/index/format/records.js';
import { meets } from '../../../build/index/query/filter-search.js';
import { queryOf } from '../../../build/index/query/pattern-query.js';
import { Kernel } from '../../../build/kernel/kernel.js';
import { parsePattern } from '../../../build/pattern/parse.js';
import { specOf } from '../../support/patterns.js';
import { seeded } from '../../support/seeded.js';

async function queryFor(text, options) {
  return queryOf(await parsePattern(specOf(text, options)));
}

const builder = new FilterBuilder(new Kernel(), { accuracy: 9 });
const EVERY_FLAG = 0xff;

/** Whether the query lets a text through, which comes in chunks of `chunkBytes`. */
function admits(query, text, chunkBytes = 1) {
  const bytes = Buffer.from(text);
  builder.start(bytes.length + 1000);
  builder.begin({ members: [], converted: true });
  for (let at = 0; at < bytes.length; at += chunkBytes) builder.push(bytes.subarray(at, at + chunkBytes));
  builder.end();
  return meets(query, builder.finish(bytes.length).filter, EVERY_FLAG);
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
  async function isSound([pattern, text], ignoresCase, indent, chunkBytes) {
    const query = await queryFor(pattern, ignoresCase ? CASELESS : {});
    return admits(query, ' '.repeat(indent) + (ignoresCase ? text.toUpperCase() : text), chunkBytes);
  }
  const property = fc.asyncProperty(matching, fc.boolean(), fc.nat(130), fc.constantFrom(1, 7, Infinity), isSound);
  await t.notThrowsAsync(fc.assert(property, seeded(1000)));
});

test('a word is found wherever it stands in a file of plain text', async (t) => {
  const query = await queryFor('Größe_9 PM_RESUME');
  const indents = Array.from({ length: 150 }, (_, at) => [at, (16 << 10) - at]).flat();
  for (const indent of indents) {
    const bytes = Buffer.from(`${'-'.repeat(indent)}Größe_9 PM_RESUME`);
    builder.start(bytes.length);
    builder.begin({ members: [] });
    builder.push(bytes);
    builder.end();
    const { filter, flags } = builder.finish(bytes.length);
    t.true(meets(query, filter, flags | SAME_READER), `after ${indent} bytes`);
  }
});
