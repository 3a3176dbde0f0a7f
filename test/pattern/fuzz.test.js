import test from 'ava';
import fc from 'fast-check';
import { parsePattern } from '../../build/pattern/parse.js';
import { matchesOf, specOf } from '../support/patterns.js';
import { seeded } from '../support/seeded.js';

const TOKENS = [
  ...'ab1é😀 \n"()[]{}|*+?^$.-,:=!#<>\\\udcff',
  ...String.raw`\( \) \{ \} \| \1 \Q \E \p \x \w \R (? (?i (?^ [: :] --[ alpha AND OR NOT`.split(' '),
];

const spec = fc
  .record({
    text: fc.array(fc.constantFrom(...TOKENS), { maxLength: 12 }).map((tokens) => tokens.join('')),
    syntax: fc.constantFrom('ere', 'bre', 'fixed', 'glob', 'multilog', 'loki'),
    dialect: fc.constantFrom('ugrep', 'gnu'),
    caseMode: fc.constantFrom('sensitive', 'smart'),
    boolean: fc.boolean(),
    unicode: fc.boolean(),
    freeSpace: fc.boolean(),
  })
  .map(({ text, ...options }) => specOf(text, options));

test('any text parses to plain data, or is refused with a place in it', async (t) => {
  const property = fc.asyncProperty(spec, async (sample) => {
    try {
      structuredClone(await parsePattern(sample));
      return true;
    } catch (error) {
      if (error.name !== 'PatternError') throw error;
      return error.position >= 0 && error.position <= error.pattern.length;
    }
  });
  await t.notThrowsAsync(fc.assert(property, seeded(4000)));
});

const atom = fc.constantFrom('a', 'b', 'é', '.', '[ab]', '[^a]', '\\.');
const { alternatives } = fc.letrec((tie) => ({
  alternatives: fc.array(tie('sequence'), { minLength: 1, maxLength: 2 }).map((items) => items.join('|')),
  sequence: fc.array(tie('repeat'), { minLength: 1, maxLength: 3 }).map((items) => items.join('')),
  repeat: fc
    .tuple(tie('operand'), fc.constantFrom('', '', '*', '+', '?', '{2}', '{0,2}'))
    .map((parts) => parts.join('')),
  operand: fc.oneof(
    { maxDepth: 2 },
    atom,
    tie('alternatives').map((body) => `(${body})`),
  ),
}));

test('an ERE, and the BRE that spells the same, match the whole lines that JavaScript does', async (t) => {
  const line = fc.string({ unit: fc.constantFrom(...'abé.'), minLength: 1, maxLength: 5 });
  const property = fc.asyncProperty(
    alternatives,
    fc.array(line, { minLength: 20, maxLength: 20 }),
    async (ere, lines) => {
      const expected = lines.filter((text) => new RegExp(`^(?:${ere})$`, 'u').test(text));
      for (const [syntax, text] of Object.entries({ ere, bre: ere.replace(/[(){}|+?]/g, '\\$&') })) {
        t.deepEqual(await matchesOf(specOf(text, { syntax, extent: 'line' }), lines.join('\n')), expected, text);
      }
    },
  );
  await fc.assert(property, seeded(100));
});
