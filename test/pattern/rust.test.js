// Rust's syntax and ripgrep's rules for patterns. The random tests compare with ripgrep 15, named by UGREP_TEST_RG.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import test from 'ava';
import fc from 'fast-check';
import { bytesOf, stringOf } from '../../build/base/os-string.js';
import { RIPGREP_BEHAVIOR } from '../../build/options/behaviors/ripgrep.js';
import { parsePattern } from '../../build/pattern/parse.js';
import { matchesOf, prepare, specOf } from '../support/patterns.js';
import { patternsOf, textsOf } from '../support/random-patterns.js';
import { seeded } from '../support/seeded.js';

const RIPGREP = process.env.UGREP_TEST_RG;
const compare = RIPGREP ? test.serial : (title) => test.skip(`${title} (UGREP_TEST_RG is not set)`, () => {});

const FLAGS = {
  '-i': { caseMode: 'insensitive' },
  '-S': { caseMode: 'smart' },
  '-w': { extent: 'word' },
  '-x': { extent: 'line' },
  '-F': { syntax: 'fixed' },
  '-P': { syntax: 'perl' },
  '-U': { multiline: true },
  '--crlf': { crlf: true },
  '--null-data': { terminator: 0 },
  '--no-unicode': { unicode: false },
};

function rustSpec(patterns, flags = []) {
  const options = Object.assign({}, ...flags.map((flag) => FLAGS[flag]));
  return specOf(patterns, { syntax: 'rust', behavior: RIPGREP_BEHAVIOR.pattern.matching, captures: true, ...options });
}

// A pattern with its flags, a text, and its matches joined by `|`.
const MATCHES = String.raw`
  a|ab                        ab              a
  (?:a||b)+                   aab             aab
  (?U)a+                      aa              a|a
  a{2}{2}                     aaaaa           aaaa
  [\w--\d]+                   a1é             a|é
  [a-c~~b-d]+                 abcd            a|d
  [[:alpha:]&&[^a]]+          abé             b
  (?i)[^k]                    kKx             x
  \b{start}.|.\b{end}         abc             a|c
  \p{ is greek }\p{gc=Lu}     αA              αA
  (?x)a\ b [c d] {2}          a bcd           a bcd
  (?-u:\xc3).                 é               -
  (?-u:\w)\w                  éaé             aé
  (?-u:\b)a\b                 éa aé           a
  (?i-u)k                     K${'\u212a'}    K
  -S \w\p{Lu}a                xXA xxa         xXA|xxa
  -S \x41                     aA              A
  -S \p{Ll}                   aA              a
  -w -\d                      -1 a-2          -1
  -x a|ab                     ab              ab
  -P (?<=a)b|\d               ab ٣            b|٣
`;

for (const row of MATCHES.trim().split('\n')) {
  const [given, text, matches] = row.trim().split(/ {3,}/);
  const [, flag, pattern] = /^(?:(-\w) )?(.*)/.exec(given);
  test(`${given} in ${text}`, async (t) => {
    t.is((await matchesOf(rustSpec(pattern, [flag]), text)).join('|') || '-', matches);
  });
}

for (const [pattern, message] of [
  ['a\\n', /the literal "\\n" is not allowed/],
  ['\\w|\\n', /the literal "\\n" is not allowed/],
  ['(a)\\1', /backreferences are not supported/],
  ['(?<!a)', /look-around/],
  ['(?P<a>)(?<a>)', /duplicate capture group name/],
  ['\\p{age=3.0}', /not supported/],
  ['('.repeat(300), /nested parentheses/],
  [`a${'*'.repeat(600)}`, /nested parentheses/],
  [`[a${'~~b'.repeat(40)}]`, /symmetric differences/],
]) {
  test(`${pattern.slice(0, 20)} is refused`, async (t) => {
    await t.throwsAsync(parsePattern(rustSpec(pattern)), { name: 'PatternError', message });
  });
}

test('a NUL is refused while it marks binary data', async (t) => {
  await t.throwsAsync(parsePattern({ ...rustSpec('a\\x00'), bansNul: true }), { message: /impossible to match/ });
  await t.notThrowsAsync(parsePattern({ ...rustSpec('[a\\x00]'), bansNul: true }));
});

test('nested repeats with groups take linear time', async (t) => {
  const text = `${'a'.repeat(50_000)}b`;
  for (const pattern of ['(a+)+c|(a*)b', '((a*)*)*c|(a|aa)*b'])
    t.deepEqual(await matchesOf(rustSpec(pattern), text), [text]);
});

const GROUPS = [1, 2, 3];

/** Each match as its offsets and its groups, or else the message of the error. */
function askRipgrep(patterns, flags, input) {
  const replacement = GROUPS.map((group) => `\${${group}}`).join();
  const args = ['--no-config', '-a', '--json', `-r${replacement}`, ...flags, ...patterns.flatMap((one) => ['-e', one])];
  const { stdout, stderr, status } = spawnSync(RIPGREP, args, { input, encoding: 'utf8' });
  // ripgrep 15.0 panics on a few replacements under -U.
  fc.pre(!stderr.includes('panicked'));
  if (status === 2) return /^error: (.*)/m.exec(stderr)?.[1] ?? /^rg: (.*)/.exec(stderr)[1];
  const textOf = ({ text, bytes }) => text ?? stringOf(Buffer.from(bytes, 'base64'));
  const records = stdout.trim().split('\n').map(JSON.parse);
  return records
    .filter(({ type }) => type === 'match')
    .flatMap(({ data: { absolute_offset: offset, submatches } }) =>
      submatches.map(({ start, end, replacement }) => [offset + start, offset + end, textOf(replacement)]),
    );
}

async function askOurs(patterns, flags, text) {
  try {
    const found = [];
    for (const { span, group } of (await prepare(rustSpec(patterns, flags), text)).matches()) {
      if (span[1] !== found.at(-1)?.[1]) found.push([...span, GROUPS.map(group).join()]);
    }
    return found;
  } catch (error) {
    if (error.name !== 'PatternError') throw error;
    return error.message;
  }
}

async function assertSame(patterns, flags, text) {
  // With both of these, ripgrep's anchors see past a record while it selects records, but not while it prints them.
  fc.pre(!(flags.includes('-U') && flags.includes('--null-data') && /[$^]|-x/.test([...patterns, ...flags])));
  const expected = askRipgrep(patterns, flags, bytesOf(text + (flags.includes('--null-data') ? '\0' : '\n')));
  const found = await askOurs(patterns, flags, text);
  assert.equal(JSON.stringify(found), JSON.stringify(expected));
}

const maybe = (...flags) => fc.oneof(fc.constant([]), fc.constantFrom(...flags));
const flagsOf = (...choices) => fc.tuple(...choices).map((lists) => lists.flat());
const commonFlags = [maybe('-i', '-S'), maybe('-w', '-x', []), maybe('-U'), maybe('--crlf', '--null-data')];
const TEXT = textsOf('ab \n', ['A', 'k', '\u212a', 'é', 'É', '1', '-', '\r', '\r\n', '\0', '\udcff']);
const SHARED = { repeats: '* + ? *? +? ?? {2} {1,2} {0,2}? {2,}' };

compare('random patterns match as in ripgrep', async (t) => {
  const pattern = patternsOf({
    ...SHARED,
    atoms: String.raw`a a a b b A k é . \w \W \s \d \x20 \pL \P{Lu} [ab] [^a] [a-k&&[^b]] [[:upper:]é] [\s--\r] \xff`,
    places: String.raw`^ $ \b \B \< \> \b{start-half} \b{end-half} (?i) (?s)`,
    groups: '( ( ( ( (?: (?i: (?-i: (?U: (?s: (?R:',
  });
  const patterns = fc.array(pattern, { minLength: 1, maxLength: 2 });
  const flags = flagsOf(...commonFlags, maybe('--no-unicode', [], []));
  await t.notThrowsAsync(fc.assert(fc.asyncProperty(patterns, flags, TEXT, assertSame), seeded(200)));
});

compare('patterns that mix bytes and characters match as in ripgrep', async (t) => {
  const pattern = patternsOf({
    ...SHARED,
    atoms: String.raw`a k é . [^a] [é-ü] \s (?-u:.) (?-u:\xc3) (?-u:\xa9) (?-u:[^a]) (?-u:\w) (?-u:k)`,
    places: String.raw`^ $ (?-u:\b) (?-u:\B) (?-u:\<)`,
    groups: '( (?: (?i:',
  });
  const patterns = pattern.map((one) => [one]);
  await t.notThrowsAsync(
    fc.assert(
      fc.asyncProperty(
        patterns,
        maybe('-i', '-U').map((flag) => [flag].flat()),
        TEXT,
        assertSame,
      ),
      seeded(60),
    ),
  );
});

compare('Perl patterns match as in ripgrep', async (t) => {
  const pattern = patternsOf({
    ...SHARED,
    atoms: String.raw`a a b A k é . \w \W \s [^a]`,
    places: String.raw`^ $ \b (?<=a) (?!b)`,
    groups: '( ( (?: (?> (?i:',
  });
  const patterns = fc.array(
    pattern.map((one) => `[ab]${one}`.replaceAll('|', '|a')),
    { minLength: 1, maxLength: 2 },
  );
  const flags = flagsOf(fc.constant('-P'), ...commonFlags);
  const text = TEXT.map((chars) => chars.replaceAll('\udcff', ''));
  await t.notThrowsAsync(fc.assert(fc.asyncProperty(patterns, flags, text, assertSame), seeded(60)));
});

compare('random strings are refused for the same reasons as in ripgrep', async (t) => {
  const unit = fc.constantFrom(...'aa(())[[]]{}?*\\\\-^&~,:1xbpP<>=i ', '(?', '(?x)', '[:', 'alpha:]', '\\b{', 'end}');
  const pattern = fc.string({ unit, maxLength: 7 });
  const isRefused = async (one) => {
    const [found, expected] = [await askOurs([one], [], 'a-]'), askRipgrep([one], [], 'a-]\n')];
    // Rust reports a mistake in the syntax before an unknown property that stands to the left of it.
    if (!/Unicode/.test(found)) assert.deepEqual(found, expected);
  };
  await t.notThrowsAsync(fc.assert(fc.asyncProperty(pattern, isRefused), seeded(200)));
});
