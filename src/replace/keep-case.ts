// --keep-case. Each identifier becomes a Perl pattern with a group for each of its spellings, and the replacement becomes a
// format that picks its own spelling by the group. So every kind of output has it, and nothing below the plan knows of it.
import { camelCase, constantCase, kebabCase, pascalCase, snakeCase, split } from 'change-case';
import { OptionError } from '../base/errors.js';
import type { PatternTerm } from '../pattern/spec.js';
import type { Plan } from '../schedule/plan.js';

interface Spelling {
  /** The ways to write an identifier. The first is used for a replacement. */
  readonly forms: (identifier: string) => string[];
  /** A single word looks alike in several spellings. It counts as this one if it follows or precedes these. */
  readonly neighbours?: { readonly before?: string; readonly after: string };
  /** How a replacement is written, if not in the first form. */
  readonly write?: (identifier: string) => string;
}

const IDENTIFIER = /^[_$]*\p{L}[\p{L}\p{N}_ -]*(?<![ -])$/u;
/** Leading and closing marks stay, as in `__init__`. A word that starts with a digit gets no `_` before it. */
const OPTIONS = {
  prefixCharacters: '_$',
  suffixCharacters: '_',
  mergeAmbiguousCharacters: true,
  locale: false,
} as const;
const WORD_CHARACTER = String.raw`[\p{L}\p{N}\p{M}]`;
const CAPITALIZED = String.raw`\p{Lu}\p{Ll}`;

const camel = (name: string): string[] => withAcronyms(name, camelCase);
const pascal = (name: string): string[] => withAcronyms(name, pascalCase);
const constant = (name: string): string[] => [constantCase(name, OPTIONS)];

/** The first that matches counts. The examples are for the single word `id`. */
const SPELLINGS: readonly Spelling[] = [
  // user_id, user-id, idList
  {
    forms: (name) => [snakeCase(name, OPTIONS)],
    neighbours: { before: `${WORD_CHARACTER}_`, after: `_${WORD_CHARACTER}` },
  },
  {
    forms: (name) => [kebabCase(name, OPTIONS)],
    neighbours: { before: String.raw`\p{L}-`, after: String.raw`-\p{L}` },
  },
  { forms: camel, neighbours: { after: String.raw`\p{Lu}` } },
  // userID
  {
    forms: (name) => (isOneWord(name) ? constant(name) : []),
    neighbours: { before: String.raw`\p{Ll}`, after: CAPITALIZED },
    write: (name) => (isOneWord(name) ? constant(name) : pascal(name))[0],
  },
  // ID, Id
  { forms: constant },
  { forms: pascal },
  // id
  { forms: camel, write: (name) => (/^\P{L}*\p{Ll}\S*$/u.test(name) ? name : camel(name)[0]) },
  // Any other spelling is found only as it was typed.
  { forms: (name) => [name] },
];

/** Throws an `OptionError` if a pattern or the replacement is not an identifier. */
export function keepingCase(plan: Plan): Plan {
  const { replace } = plan.output;
  if (plan.pattern.fuzzy) throw new OptionError('--keep-case cannot be combined with -Z');
  const regexOfName = (name: string): string =>
    regexOf(checked(name, 'each pattern'), replace !== undefined, plan.pattern.extent === 'any');
  const toRegex = (term: PatternTerm): PatternTerm =>
    term.text === '' ? term : { ...term, syntax: 'perl', text: namesOf(term).map(regexOfName).join('|') };
  const clauses = plan.pattern.clauses.map((clause) => clause.map(toRegex));
  const pattern = { ...plan.pattern, clauses, caseMode: 'sensitive', boolean: false, freeSpace: false } as const;
  if (!replace) return { ...plan, pattern };
  const names = plan.pattern.clauses.flat().flatMap(namesOf);
  const texts = names.flatMap(() => SPELLINGS.map((_, group) => spellAsGroup(replace, group)));
  return {
    ...plan,
    pattern: { ...pattern, captures: true },
    output: { ...plan.output, replace: `%[${texts.join('|')}]g` },
  };
}

/** `group` is the one that took part in the match, counted from 0. */
export function spellAsGroup(replacement: string, group: number): string {
  if (replacement === '') return '';
  const { forms, write } = SPELLINGS[group % SPELLINGS.length];
  const name = checked(replacement, 'the replacement');
  return write?.(name) ?? forms(name)[0];
}

function namesOf({ text }: PatternTerm): string[] {
  return text.split('|');
}

function checked(text: string, role: string): string {
  if (IDENTIFIER.test(text)) return text;
  throw new OptionError(`--keep-case needs ${role} to be an identifier, such as userId or user_id, not '${text}'`);
}

function isOneWord(name: string): boolean {
  return split(name).length === 1;
}

/** `parseURL` is also written `parseUrl`. */
function withAcronyms(name: string, convert: typeof camelCase): string[] {
  const plain = convert(name, OPTIONS);
  const [first] = split(name);
  if (!/^\p{L}[\p{L}\p{N}]*$/u.test(name) || !/\p{Ll}/u.test(name)) return [plain];
  const keepsFirst = convert === pascalCase && /^\p{Lu}/u.test(name);
  return [keepsFirst ? name : convert(first, OPTIONS) + name.slice(first.length), plain];
}

/** Without `isWithinNames`, as under -w, `end-start` is a subtraction, and `start` must not become `first-index`. */
function regexOf(name: string, captures: boolean, isWithinNames: boolean): string {
  const groups = SPELLINGS.map(({ forms, neighbours }) => {
    const words = [...new Set(forms(name))].map(asWholeWords);
    const alternatives =
      isOneWord(name) && neighbours ? words.flatMap((word) => (isWithinNames ? nextTo(neighbours, word) : [])) : words;
    // A group that cannot match keeps the numbering. It holds the name, so that every match still needs a literal.
    return `(${captures ? '' : '?:'}${alternatives.join('|') || String.raw`(?!)${asWholeWords(name)}`})`;
  });
  return groups.join('|');
}

function nextTo({ before, after }: NonNullable<Spelling['neighbours']>, word: string): string[] {
  return [`${word}(?=${after})`, ...(before ? [`(?<=${before})${word}`] : [])];
}

/** Matches `UserId` in `getUserIdList`, but not in `UserIdle`. */
function asWholeWords(form: string): string {
  const start = /^\p{Lu}\p{Ll}/u.test(form)
    ? ''
    : `(?<!${/^\p{Lu}/u.test(form) ? String.raw`\p{Lu}` : WORD_CHARACTER})`;
  const end = /\p{Lu}\p{N}*$/u.test(form)
    ? `(?:(?!${WORD_CHARACTER})|(?=${CAPITALIZED}))`
    : String.raw`(?![\p{Ll}\p{Lo}\p{N}\p{M}])`;
  return start + form.replaceAll('$', '\\$&') + end;
}
