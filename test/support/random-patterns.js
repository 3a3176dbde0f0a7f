// Generators of the text of patterns, for comparing a pattern language with its reference.
import fc from 'fast-check';

const words = (list) => list.trim().split(/\s+/);

/**
 * Patterns made of `atoms`, `groups` (openings that `)` closes) and `repeats`. Each is a list with blanks between its
 * items. `places` take no repeat.
 */
export function patternsOf({ atoms, places, groups, repeats }) {
  const [atom, place, group, count] = [atoms, places, groups, repeats].map((list) => fc.constantFrom(...words(list)));
  const joined = (...parts) => fc.tuple(...parts).map((texts) => texts.join(''));
  const repeated = (item) => fc.oneof(item, joined(item, count));
  const alternatives = (item) =>
    fc
      .array(
        fc.array(item, { maxLength: 3 }).map((items) => items.join('')),
        { minLength: 1, maxLength: 2 },
      )
      .map((sequences) => sequences.join('|'));
  const leaf = fc.oneof({ weight: 5, arbitrary: repeated(atom) }, place);
  const over = (item) => fc.oneof(leaf, repeated(joined(group, alternatives(item), fc.constant(')'))));
  return joined(over(over(leaf)), alternatives(over(over(leaf))));
}

/** Texts that are mostly of the `common` characters, so that matches and near misses are frequent. */
export function textsOf(common, rare, maxLength = 30) {
  const unit = fc.oneof({ weight: 3, arbitrary: fc.constantFrom(...common) }, fc.constantFrom(...rare));
  return fc.string({ unit, maxLength, size: 'max' });
}
