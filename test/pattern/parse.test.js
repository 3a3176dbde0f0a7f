import test from 'ava';
import { parsePattern } from '../../build/pattern/parse.js';
import { linesOf, matchesOf, prepare, specOf } from '../support/patterns.js';

const r = String.raw;
const BRE = { syntax: 'bre' };
const FIXED = { syntax: 'fixed' };
const PERL = { syntax: 'perl' };
const GNU_ERE = { dialect: 'gnu' };
const GNU_BRE = { dialect: 'gnu', syntax: 'bre' };
const CASELESS = { caseMode: 'insensitive' };
const SMART = { caseMode: 'smart' };
const BYTES = { unicode: false };
const negative = (text) => ({ text, role: 'negative' });

/** Pattern, text, the matches, options. */
const MATCHES = [
  ['a|ab|abc', 'abcd', ['abc']],
  ['ab{2,3}', 'ab abb abbbb', ['abb', 'abbb']],
  ['ab{,1}c{2,}', 'acc abccc abbcc', ['acc', 'abccc']],
  ['<.+?>', '<a><b>', ['<a>', '<b>']],
  ['a{2,4}?', 'aaaa', ['aa', 'aa']],
  ['a.*?b|axbyc', 'axbyc', ['axbyc']],
  [r`(a+)+(?:^)*\Q+\E+`, 'aa++', ['aa++']],
  ['x(|-1)', 'x x-1', ['x', 'x-1']],
  ['😀+', 'a😀😀', ['😀😀']],
  [r`\Qa.b\E+`, 'a.bb axb', ['a.bb']],
  [r`\Q(|`, '(|', ['(|']],
  [r`\t\x41\x{e9}\u{1F350}\0101\102\cA\e`, '\tAé🍐AB\x01\x1b', ['\tAé🍐AB\x01\x1b']],
  ['a(?#note)b', 'ab', ['ab']],
  ['[]a-]+', ']-a', [']-a']],
  [r`[\]\d]+`, 'x]7٣', [']7٣']],
  ['[a-z--[aeiou]]+', 'strong', ['str', 'ng']],
  ['[a-z&&[^b-y]]', 'abz', ['a', 'z']],
  ['[[.-.][=a=]]+', 'b-a', ['-a']],
  ['[[:upper:]]+', 'aÉЖb', ['ÉЖ']],
  ['[[:^alpha:]]+', 'a12b', ['12']],
  [r`\p{Greek}+\P{L}\pL`, 'aβγ d', ['βγ d']],
  [r`\p{Lowercase_Letter}\p{^Alpha}`, 'A1é2', ['é2']],
  [r`\w+`, 'naïve_1 x', ['naïve_1', 'x']],
  [r`\<é\w*\>|\Bz\B`, 'été dété azb', ['été', 'z']],
  [r`\h+`, 'a \t\vb', [' \t']],
  [r`(a|b)\1`, 'ab bb', ['bb']],
  [r`(?<x>.)-\g{x}`, 'a-b c-c', ['c-c']],
  ['a(?=b)', 'ac ab', ['a']],
  ['a(?i)b(?-i:c)', 'aBc ABc aBC', ['aBc']],
  ['((?i)a)b', 'Ab AB', ['Ab']],
  ['a b # note', 'ab a b', ['ab'], { freeSpace: true }],
  [r`(?x) a [ ] \  b`, 'a  b', ['a  b']],

  // Only a newline that is spelled out takes a match across lines.
  [r`a\sb|a[^x]b|a\Wb|a\Db|a.b|a[[:space:][:cntrl:]]b|q\n`, 'a\nb', []],
  [r`a[\s\n]+b`, 'a \n b', ['a \n b']],
  [r`a[\x00-\x7f]b`, 'a\nb', ['a\nb']],
  [r`a\Rb\Xc`, 'a\r\nb\nc', ['a\r\nb\nc']],
  ['a.b', 'a\nb', ['a\nb'], { dotAll: true }],
  ['(?s:a.)b.', 'a\nb\na\nbc', ['a\nbc']],
  [r`\A.`, 'a\nb', ['a']],
  [r`.\Z`, 'a\nb', ['b']],
  [r`a.b\n`, 'a\nb\n\0', ['a\nb\n'], { terminator: 0 }],
  ['a\nb', 'b a', ['b', 'a']],

  [['[0-9]+', negative('0+')], '0 10 00 007', ['10', '007']],
  ['(?^"[^"]*")|x', 'x "x" x', ['x', 'x']],
  [[negative('a')], 'a b', []],
  ['', 'one\ntwo', ['one', 'two']],

  ['[^a]b', 'Ab cB', ['cB'], CASELESS],
  ['σ', 'Σς', ['Σ', 'ς'], CASELESS],
  [r`\Wé\p{Ll}`, ' ÉA', [' ÉA'], SMART],
  [['a', 'É'], 'A é', [], SMART],
  [r`\P{Ll}+`, 'aB1', ['B1'], SMART],
  [r`a\L`, 'AB aB', ['aB'], SMART],
  [r`a\P{Ll}`, 'AB aB', ['aB'], { ...SMART, ...PERL }],
  [['ab', 'abc', r`ab\d`], 'abcd xab abc ab1 abé', ['abc', 'ab1'], { extent: 'word' }],
  [r`\QA\E`, 'a', [], SMART],
  [r`(?<Name>a)\x6A`, 'Aj', ['Aj'], SMART],
  [r`\W`, r`\w`, [], { ...SMART, ...FIXED }],
  ['a|ab', 'ab éa a', ['ab', 'a'], { extent: 'word' }],
  ['-', 'a-b - c', ['-'], { extent: 'word' }],
  ['a|b', 'ab\nb\r', ['b'], { extent: 'line' }],
  [r`\xe9`, 'é\udce9', ['\udce9'], BYTES],
  ['é.', 'éé', ['é\udcc3'], BYTES],
  [r`\w+`, 'aéb', ['a', 'b'], BYTES],

  [r`\(ab\)\{2\}c\?\|d\+`, 'ababc dd', ['ababc', 'dd'], BRE],
  ['(a|b)+{1}?', '(a|b)+{1}?', ['(a|b)+{1}?'], BRE],
  ['*a^$b', '*a^$b', ['*a^$b'], BRE],
  [r`^*\|\(^a$\)`, '*\na', ['*', 'a'], BRE],
  ['a.*[', 'a.*[ ab', ['a.*['], FIXED],
  ['a|ab', 'ab', ['a'], PERL],
  [r`\w+`, 'aé', ['aé'], PERL],
  [r`a\nb`, 'a\nb', ['a\nb'], PERL],

  [r`[\t]*`, '\t\\t', ['\\t'], GNU_BRE],
  [r`\d\n`, '1 dn', ['dn'], GNU_BRE],
  [r`\{1\}`, '{1}', ['{1}'], GNU_BRE],
  ['a{1|{x}|b)', 'a{1 {x} b)', ['a{1', '{x}', 'b)'], GNU_ERE],
  ['*a+?', '*aa', ['aa'], GNU_ERE],
  ['^+c++', 'cc', ['cc'], GNU_ERE],
  ['a$', 'a\r', [], GNU_ERE],
  ['a.|b[^x]', 'a\udcff b\udcff', [], GNU_ERE],
  ['a.', 'a\udcff', ['a\udcff'], { ...GNU_ERE, ...BYTES }],
  ['[[:digit:]]', '٣3', ['3'], GNU_ERE],
  [r`\w+`, 'aé', ['a'], { ...PERL, dialect: 'gnu' }],
  [['b', 'a'], 'ab', ['b'], { ...PERL, dialect: 'pcregrep' }],
];

/** Pattern, text, the selected lines, options. */
const LINES = [
  ['x*', 'a\nx', ['x']],
  ['x*', 'a\nx', ['a', 'x'], { emptyMatches: true }],
  ['x*', 'a\nx', ['a', 'x'], GNU_ERE],
  ['^x*', 'a', ['a']],
  ['x*', 'a\n\nx', ['', 'x'], { extent: 'line' }],
  ['^$', 'a\n\n\r', ['', '\r']],
  ['.*', 'a\n\nb', ['a', '', 'b']],
  ['a$', 'a\r\nab', ['a\r']],
  ['', 'a\n', ['a', '']],
  ['', 'a\n', [''], { extent: 'line' }],
  [[], 'a\n', []],
  ['a\n', 'a\nb', ['a']],
  ['a\n', 'a\nb', ['a', 'b'], GNU_BRE],
  ['a*', 'ab\nb c\n-', ['-'], { ...GNU_BRE, extent: 'word' }],

  ['*.[ch]', 'a.c\nb.h\na.cc', ['a.c', 'b.h'], { syntax: 'glob' }],
  [r`[!a]?\*`, 'bé*\nab*\nbcd', ['bé*'], { syntax: 'glob' }],
  ['a[]', 'a[]\na', ['a[]'], { syntax: 'glob' }],
  ['*: *', 'a: b: c\na:b: c', ['a: b: c'], { syntax: 'multilog' }],
  ['a+ b', 'a   b\nab', ['a   b'], { syntax: 'multilog' }],
  ['<_> GET <path>', 'x GET /\n GET /\nx PUT /', ['x GET /'], { syntax: 'loki' }],
  ['<1> <>', '<1> <>\na b', ['<1> <>'], { syntax: 'loki' }],
];

/** Pattern, the position of the fault, part of the message, options. */
const FAULTS = [
  ['a(b', 1, 'never closed'],
  ['ab)', 2, 'closes no group'],
  ['a[b', 1, 'never closed'],
  ['a|*', 2, 'nothing here to repeat'],
  ['c++', 2, 'follows another repeat; to find the text as it stands, use -F'],
  ['a*+', 2, 'follows another repeat'],
  ['a{2}+', 4, 'follows another repeat'],
  ['a+?+', 3, 'follows another repeat'],
  ['^+', 1, 'use -F'],
  ['a$*', 2, 'nothing here to repeat'],
  [r`\b{2}`, 2, 'nothing here to repeat'],
  ['a[0', 1, 'use -F'],
  ['f(', 1, 'use -F', PERL],
  ['a{', 1, 'no count'],
  ['a{3,1}', 1, 'minimum above'],
  ['a{32768}', 1, 'at most 32767'],
  ['((a{200}){200}){200}', 15, 'written out'],
  ['('.repeat(5000), 250, 'nest more than 250'],
  [`a${'*'.repeat(5000)}`, 252, 'nest more than 250'],
  [`[a${'--[b]'.repeat(5000)}]`, 1254, 'nest more than 250'],
  ['a\\', 1, 'ends in a backslash'],
  ['[z-a]', 1, 'ends before it starts'],
  [r`[a-\d]`, 1, 'end of a range'],
  ['[[:vowel:]]', 1, "named 'vowel'"],
  [r`a\p{Elvish}`, 1, "named 'Elvish'"],
  [r`\x{110000}`, 0, 'no character'],
  [r`é\x{100}`, 1, 'fit in a byte', BYTES],
  [r`(a)|\1`, 4, 'no group 1'],
  ['a(?<!b)', 1, 'needs -P'],
  [r`a\Kb`, 1, 'needs -P'],
  ['((?^a))', 1, 'inside a group'],
  [{ text: '(', origin: 'list:3' }, 0, 'list:3: '],
  [r`a\{1`, 1, 'no count', GNU_BRE],
  ['[:space:]', 0, 'inside a bracket', GNU_BRE],
  ['[a-c-e]', 1, 'where another ends', GNU_ERE],
  ['a{}', 1, 'no count', GNU_ERE],
  ['<a><b>', 0, 'text between', { syntax: 'loki' }],
  ['<a> <a>', 4, 'two fields are named', { syntax: 'loki' }],
];

const title = (...row) => JSON.stringify(row).slice(0, 120);

for (const [pattern, text, expected, options] of MATCHES) {
  test(`matches ${title(pattern, text, options)}`, async (t) => {
    t.deepEqual(await matchesOf(specOf(pattern, options), text), expected);
  });
}

for (const [pattern, text, expected, options] of LINES) {
  test(`selects ${title(pattern, text, options)}`, async (t) => {
    t.deepEqual(await linesOf(specOf(pattern, options), text), expected);
  });
}

for (const [pattern, position, cause, options] of FAULTS) {
  test(`refuses ${title(pattern, options)}`, async (t) => {
    const error = await t.throwsAsync(parsePattern(specOf(pattern, options)), { name: 'PatternError' });
    t.true(error.message.includes(cause), error.message);
    t.like(error, { position, pattern: pattern.text ?? pattern });
  });
}

test("GNU's ERE warns of a repeat that starts an expression", async (t) => {
  const warningsOf = async (pattern) => (await parsePattern(specOf(pattern, GNU_ERE))).regex.warnings;
  t.deepEqual(await warningsOf('^*a|({2}b)'), ['* at start of expression', '{...} at start of expression']);
  t.deepEqual(await warningsOf('c++a$*(^)*{x'), []);
});

test('a fixed string that is not split at its newlines matches LF and CR LF text', async (t) => {
  const spec = specOf('a\n}', FIXED);
  const behavior = { ...spec.behavior, splitsAtNewlines: false };
  t.deepEqual(await matchesOf({ ...spec, behavior }, 'a\n}\n}\na\r\n}'), ['a\n}', 'a\r\n}']);
});

test('groups are numbered on from one pattern to the next', async (t) => {
  const { regex } = await parsePattern(specOf(['(a)(?<second>b)', r`(c)\1`]));
  t.deepEqual(regex.groupNames, [undefined, undefined, 'second', undefined]);
  t.deepEqual(regex.branches[1].tree.items[1].groups, [3]);
});

test('a Loki field captures up to the text that follows it', async (t) => {
  const search = await prepare(specOf('<ip> <_> <rest>', { syntax: 'loki', captures: true }), '::1 - GET /a b');
  const { group } = search.matches().next().value;
  t.deepEqual(search.pattern.matcher.groupNames, [undefined, 'ip', 'rest']);
  t.deepEqual([group(1), group(2)], ['::1', 'GET /a b']);
});

test('each word of a long list is one literal', async (t) => {
  const words = Array.from({ length: 100_000 }, (_, index) => `word${index}`);
  const { regex } = await parsePattern(specOf(words.join('\n')));
  t.true(regex.branches.every(({ tree }, index) => tree.kind === 'literal' && tree.text === words[index]));
});

test('a list that leaves the newline out keeps a search within lines', async (t) => {
  const spans = async (pattern) => (await prepare(specOf(pattern), '')).pattern.matcher.spansLines;
  for (const pattern of [r`[^\n]`, r`[^\0-z]`, r`[\0-z--[\n]]`]) t.false(await spans(pattern));
  for (const pattern of [r`\n[^\n]`, r`[^\n][\n]`, r`[a||[\n]]`]) t.true(await spans(pattern));
});
