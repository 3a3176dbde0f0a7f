// The language of -P, from the text of a pattern to the matches that it finds.
import test from 'ava';
import { runInProcess } from '../support/in-process.js';

const search = (pattern, text, flags = []) =>
  runInProcess('ugrep', ['-oP', ...flags, '-e', pattern, 'text'], { files: { text: `${text}\n` } });

// A pattern, a line, and its matches joined by `|`.
const MATCHES = String.raw`
  a|ab                              ab                  a
  a+?                               aa                  a|a
  a{2,3}+a                          aaa aaaa            aaaa
  (?>a*)a|b                         aab                 b
  (\w)\1                            abba                bb
  (?i)(a)\1                         aA                  aA
  (?<x>a)(b)\k<x>\g{-1}             abab                abab
  (a)|\1b                           b                   -
  \d+(?=px)                         1em 22px            22
  \b\d+\b(?!%)                      10% 20              20
  (?<=\$)\d+                        1 $2                2
  (?<!a|bc)x.                       ax1 bcx2 cx3        x3
  (?<=é{1,3})x                      ééx                 x
  key=\K\w+                         key=value           value
  \Ga                               aaba                a|a
  (<)?a(?(1)>)                      <a> <a              <a>|a
  (?(?=a)ab|c)                      ac ab               c|ab
  (?(DEFINE)(?<n>\d+))(?&n)-(?&n)   1-22                1-22
  \((?:[^()]|(?R))*\)               ((a)(b              (a)
  ^((.)(?1)\2|.?)$                  level               level
  (?|(a)|(b))\1                     ab bb               bb
  a(*ACCEPT)b                       ac                  a
  a+(*COMMIT)b                      aac ab              -
  a+(*PRUNE)b|a                     aac                 -
  "[^"]*"(*SKIP)(*F)|\w+            a "b c" d           a|d
  (?:a(*THEN)b|ac)                  ac                  ac
  a(*MARK:m)a(*SKIP:m)b|ac          aac                 ac
  (?U)a+                            aa                  a|a
  (?x)a\x20b#note                   a b                 a b
  a(?i)b|c                          aB C AB             aB|C
  \Qa.b\E+                          a.bb axb            a.bb
  \p{Greek}+                        abc αβγ             αβγ
  \p{^Lu}\P{L}                      A1 a2               1 |a2
  [[:^alpha:]\x{e9}]+               aé1b                é1
  (?i)straße                        STRAẞE STRASSE      STRAẞE
  (a*)*b                            aab                 aab
  (|a)+b                            aab                 aab
`;

for (const row of MATCHES.trim().split('\n')) {
  const [pattern, text, matches] = row.trim().split(/ {3,}/);
  test(`${pattern} in ${text}`, async (t) => {
    const { stdout, stderr } = await search(pattern, text);
    t.is(stdout.split('\n').slice(0, -1).join('|') || '-', matches, stderr);
  });
}

for (const [pattern, message] of [
  ['(*sr:a)', /script run is not supported/],
  ['\\p{bc:L}', /Bidi_Class is not supported/],
  ['(?<=a*)b', /lookbehind/],
  ['(a)\\2', /group/],
  ['(?<n>a)(?<n>b)', /name/],
  ['\\p{Nothing}', /unknown property Nothing/],
  ['(*NOPE)', /unknown verb/],
]) {
  test(`${pattern} is refused`, async (t) => {
    const { stdout, stderr, status } = await search(pattern, 'a');
    t.deepEqual([stdout, status], ['', 2]);
    t.regex(stderr, message);
  });
}

test('nested repeats that fail are not tried again and again', async (t) => {
  t.like(await search('^(a+)+(?!c)[bd]$', `${'a'.repeat(5000)}cb`), { stdout: '', status: 1 });
});

test('a long line does not use up the call stack', async (t) => {
  t.like(await search('^(?:(a)|b)*\\1$', `${'ab'.repeat(300_000)}a`, ['-c']), { stdout: '1\n' });
});

test('a runaway match names its file and line, and the search goes on', async (t) => {
  const files = { bad: `fine\n${'a'.repeat(300)}cb\n`, good: 'aaaaaaaab\n' };
  const args = ['-P', '^(a+)+(a*)(a*)(a*)\\1\\2\\3\\4b$', 'bad', 'good'];
  const { stdout, stderr, status } = await runInProcess('ugrep', args, { files });
  t.deepEqual([stdout, status], ['good:aaaaaaaab\n', 2]);
  t.regex(stderr, /^ugrep: bad: line 2: the pattern /);
});

test('many matches that each read to the end of a long line are stopped', async (t) => {
  const { stderr, status } = await search('\\w+(?=.*end)', `${'ab '.repeat(300_000)}end`, ['-oc']);
  t.regex(stderr, /line 1: the pattern backtracks too much/);
  t.is(status, 2);
});

test('a leading lookbehind finds what JavaScript finds', async (t) => {
  const text = 'id=a1 ID=é é=b k:=c K2 éé2 =\u212a3 a=b=c=';
  const behinds = ['id=', '=', 'é', '[=:]', String.raw`\d`, 'k', 'a|:=', '(=)', 'd=?', '=(?!é)', '[=é]{2}', ''];
  for (const behind of behinds) {
    for (const pattern of [`(?<=${behind})[^ ]`, `(?<=${behind})[^ =]+|(?<= )i`, `(?<=${behind})\\d|c`]) {
      for (const flag of ['', 'i']) {
        const expected = text.match(new RegExp(pattern, `gu${flag}`))?.map((match) => `${match}\n`) ?? [];
        t.is((await search(pattern, text, flag ? ['-i'] : [])).stdout, expected.join(''), `${pattern} ${flag}`);
      }
    }
  }
});
