// Widens a set of characters to the other ways of writing its members.
import { getOrAdd } from '../../base/memoized.js';
import { codeOf } from '../case-folding.js';
import { type CharSet, contains, fromRanges, membersOf, union, without } from '../char-set.js';
import { alternation, assertion, char, concat, literal, type Node, repeat } from '../tree.js';
import { ACCENTS, allAccentedForms, COMPOSITES, equivalentsOf, MARKS, setOfChars } from './decompositions.js';

const ACUTE = 0x301;
const SYLLABLES = fromRanges('\uac00-\ud7a3');
const ANY_SYLLABLE_IN_JAMO = concat([
  char(fromRanges('\u1100-\u1112')),
  char(fromRanges('\u1161-\u1175')),
  repeat(char(fromRanges('\u11a8-\u11c2')), 0, 1),
]);
const MAX_LISTED_SYLLABLES = 1000;

/** These take tens of milliseconds to work out, which a pattern without sets need not pay. */
let formLists: string[][] | undefined;
let equivalentsOfComposites: string[][][] | undefined;

/** Adds the forms with and without accents. As with cases, that is done before a set is negated. */
export function withAccentedForms(set: CharSet): CharSet {
  switch (set.kind) {
    case 'complement':
    case 'caseless':
      return { ...set, set: withAccentedForms(set.set) };
    case 'union':
      return { ...set, sets: set.sets.map(withAccentedForms) };
    default: {
      const isMember = (form: string): boolean => contains(set, codeOf(form));
      const added = (formLists ??= allAccentedForms())
        .filter((list) => list.some(isMember))
        .flatMap((list) => list.filter((form) => !isMember(form)));
      return added.length > 0 ? union(set, setOfChars(added)) : set;
    }
  }
}

/**
 * Matches a character with its marks if the composed form is in `set`. A set that holds marks, as `.` and `\w` do, also
 * takes the combinations that have no composed form. If `skipsAccents`, the caller reads those.
 */
export function inEveryForm(set: CharSet, skipsAccents = false): Node {
  const { composites, basesByMarks, partlyHeld } = composedMembers(set);
  const alone = without(union(set, setOfChars(composites)), MARKS);
  const open = without(alone, setOfChars(partlyHeld));
  const items = [char(alone), ...syllablesInJamo(set)];
  for (const [marks, bases] of basesByMarks) {
    if (skipsAccents && contains(ACCENTS, codeOf(marks))) continue;
    const others = takesAnyMarks(set) ? bases.filter((base) => !contains(open, codeOf(base))) : bases;
    if (others.length > 0) items.push(concat([char(setOfChars(others)), literal(marks)]));
  }
  if (!takesAnyMarks(set)) return alternation(items);
  // At the start of a line, a mark has no character to belong to.
  const base = alternation([char(open), assertion('line-start')]);
  return alternation([...items, concat([base, repeat(char(MARKS), 1, Infinity)])]);
}

interface ComposedMembers {
  /** Other single characters that equal a member. */
  readonly composites: string[];
  /** The longer equivalents of members: for each ending, the characters that it may follow. */
  readonly basesByMarks: Map<string, string[]>;
  /** The characters that some marks turn into a character outside the set. */
  readonly partlyHeld: string[];
}

function composedMembers(set: CharSet): ComposedMembers {
  const found: ComposedMembers = { composites: [], basesByMarks: new Map(), partlyHeld: [] };
  equivalentsOfComposites ??= [...COMPOSITES.keys()].map((cluster) => equivalentsOf(cluster).map((text) => [...text]));
  for (const equivalents of equivalentsOfComposites) {
    const singles = equivalents.filter(({ length }) => length === 1).flat();
    const usual = singles[0].normalize('NFC');
    const isMember = contains(set, codeOf(singles.includes(usual) ? usual : singles[0]));
    for (const [base, ...marks] of equivalents) {
      if (marks.length === 0 && isMember && !contains(set, codeOf(base))) found.composites.push(base);
      else if (marks.length > 0 && isMember) getOrAdd(found.basesByMarks, marks.join(''), () => []).push(base);
      else if (marks.length > 0) found.partlyHeld.push(base);
    }
  }
  return found;
}

function syllablesInJamo(set: CharSet): Node[] {
  const listed = membersOf(set, MAX_LISTED_SYLLABLES)?.filter((code) => contains(SYLLABLES, code));
  if (listed === undefined) return contains(set, 0xac00) && contains(set, 0xd7a3) ? [ANY_SYLLABLE_IN_JAMO] : [];
  return listed
    .flatMap((code) => equivalentsOf(String.fromCodePoint(code).normalize('NFD')))
    .map((text) => literal(text));
}

export function takesAnyMarks(set: CharSet): boolean {
  return contains(set, ACUTE);
}

/** Whether a pattern asks for marks themselves by `set`, as `\p{M}` does. */
export function isSetOfMarks(set: CharSet): boolean {
  return (
    set.kind !== 'complement' && contains(set, ACUTE) && ![0x61, 0x20, 0xe9, 0x3b1].some((code) => contains(set, code))
  );
}
