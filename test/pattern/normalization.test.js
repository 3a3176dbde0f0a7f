// --normalize and --ignore-accents.
import assert from 'node:assert/strict';
import test from 'ava';
import fc from 'fast-check';
import { runInProcess } from '../support/in-process.js';
import { matchesOf, specOf } from '../support/patterns.js';
import { patternsOf, textsOf } from '../support/random-patterns.js';
import { seeded } from '../support/seeded.js';

const search = (args, text) => runInProcess('ugrep', [...args, 'text'], { files: { text } });

// Options and a pattern, a line, and its matches joined by `|`. Pattern and line are tried composed and decomposed.
const MATCHES = String.raw`
  --normalize crème                     creme crème crême     crème
  --normalize cafe                      café cafe             cafe
  --normalize -i -F ÉTÉ                 été ete               été
  --normalize -w é+                     éé ée                 éé
  --normalize -G [éè].\{2\}             éàü e                 éàü
  --normalize [^é ]+                    éeè é                 eè
  --normalize \p{L}{2}                  ệ한 x                 ệ한
  --normalize 하|か                     한 が 하 か           하|か
  --normalize -P (?<=é)\w(?!à)          éa éaà eb             a
  --normalize --syntax=glob ?t?         été                   été
  --normalize -Z1 résumé                résume                résume
  --normalize -% é -ü                   é u                   é
  --ignore-accents resume               résumé Resume         résumé
  --ignore-accents -i RÉSUMÉ            resume rèsumê         resume|rèsumê
  --ignore-accents -w Lodz              Łódź Łódźi            Łódź
  --ignore-accents [a-e]+               çà et là              çà|e|à
  --ignore-accents [^e]                 éèa                   a
  --ignore-accents -P (?<=e)t           ét at                 t
  --ignore-accents οδος|か|=            οδός が ≠             οδός
`;

for (const row of MATCHES.trim().split('\n')) {
  const [command, text, matches] = row.trim().split(/ {3,}/);
  const [, options, pattern] = /^((?:-\S+ )+)(.*)/.exec(command);
  test(`${command} in ${text}`, async (t) => {
    for (const patternForm of ['NFC', 'NFD']) {
      for (const form of ['NFC', 'NFD']) {
        const args = ['-o', ...options.trim().split(' '), '-e', pattern.normalize(patternForm)];
        const { stdout, stderr } = await search(args, `${text.normalize(form)}\n`);
        t.is(stdout.trimEnd().replaceAll('\n', '|'), matches.normalize(form), `${patternForm} in ${form} ${stderr}`);
      }
    }
  });
}

test('a list of words is found with any accents, common or rare', async (t) => {
  const forms = ['cafe', 'café', 'ćafę', 'ca\u0301fe\u0323', 'cấfe'];
  const others = Array.from({ length: 2000 }, (_, index) => `ca${index.toString(36)}x`);
  const text = forms.map((form) => `${'plain text '.repeat(80)}\n${form} ca\n`).join('');
  for (const words of [['cafe'], [...others, 'cafe']]) {
    t.deepEqual(await matchesOf(specOf(words, { ignoreAccents: true }), text), forms);
  }
});

test('marks may come in any order that means the same, and partly composed', async (t) => {
  const same = ['\u1ec7', 'e\u0323\u0302', 'e\u0302\u0323', '\u00ea\u0323', '\u1eb9\u0302'];
  for (const pattern of ['ệ', '[ệx]']) {
    t.deepEqual(await matchesOf(specOf(pattern, { normalize: true }), `${same.join(' ')} ê e\u0323`), same);
  }
  t.deepEqual(await matchesOf(specOf('Å', { normalize: true }), '\u212b A'), ['\u212b']);
});

test("offsets are those of the file's own bytes", async (t) => {
  const { stdout } = await search(['-ob', '--ignore-accents', 'ete'], 'e\u0301te\u0301 été\r\n');
  t.is(stdout, '0:e\u0301te\u0301\n8:été\n');
});

test('bytes cannot be normalized', async (t) => {
  const { stderr, status } = await search(['-U', '--normalize', 'a'], 'a\n');
  t.is(status, 2);
  t.regex(stderr, /cannot be combined with -U/);
});

test('random patterns find in decomposed text what they find in composed text without the option', async (t) => {
  const pattern = patternsOf({
    atoms: String.raw`e é è a ệ 한 . \w \W [a-z] [^e] [^é] [é-ü] \p{Ll}`,
    places: String.raw`^ $ \b`,
    groups: '(',
    repeats: '* + ? {2}',
  });
  const text = textsOf('eé a', [...'èÉüệ한하が'], 12);
  const property = fc.asyncProperty(pattern, fc.constantFrom('ere', 'perl'), text, async (given, syntax, line) => {
    const expected = await matchesOf(specOf(given, { syntax }), line);
    for (const form of ['NFC', 'NFD']) {
      const found = await matchesOf(specOf(given, { syntax, normalize: true }), line.normalize(form));
      assert.deepEqual(
        found,
        expected.map((match) => match.normalize(form)),
      );
    }
  });
  await t.notThrowsAsync(fc.assert(property, seeded(60)));
});
