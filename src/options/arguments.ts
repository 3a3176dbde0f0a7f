// Turns arguments into the options and operands that they name. Nothing is applied or opened here.
import { OptionError } from '../base/errors.js';
import { oppositeName, type Occurrence, type Option } from './option.js';
import type { Settings } from './settings.js';
import { suggestions } from './suggest.js';

/** A command's options, and its rules for parsing them. */
export interface Grammar<S = Settings> {
  readonly options: readonly Option<S>[];
  /** A long option may be abbreviated to any unique prefix. */
  readonly abbreviates?: boolean;
  /** The first operand ends the options, as POSIX has it. */
  readonly stopsAtOperand?: boolean;
  /** `-A=2` is `-A 2`. */
  readonly allowsEqualsAfterLetter?: boolean;
  /** What an error says before an option that does not exist, if not `unknown option`. */
  readonly unknownOptionWords?: string;
  /** Adds ugrep's own short forms: `---FILE`, `-2,4` and `-2 -4`. */
  readonly hasUgrepForms?: boolean;
}

export interface Arguments<S = Settings> {
  readonly occurrences: Occurrence<S>[];
  readonly operands: string[];
  /** How many of the occurrences come before the first operand. */
  readonly leading: number;
}

function unknownOption<S>({ unknownOptionWords = 'unknown option' }: Grammar<S>, text: string): OptionError {
  return new OptionError(`${unknownOptionWords} ${text}`);
}

/** Every name that may follow `--`, with what it stands for. */
function longNames<S>(options: readonly Option<S>[]): Map<string, Occurrence<S>> {
  const negatable = options.filter((option) => option.unset !== undefined);
  return new Map<string, Occurrence<S>>([
    ...negatable.flatMap((option) =>
      option.longs.map((name) => [oppositeName(name), { option, negated: true }] as const),
    ),
    ...options.flatMap((option) => option.longs.map((name) => [name, { option }] as const)),
  ]);
}

/** The option that a long name stands for. Throws with a suggestion if there is none. */
export function findLong<S>(grammar: Grammar<S>, name: string): Occurrence<S> {
  const { options, abbreviates } = grammar;
  const option = options.find(({ longs }) => longs.includes(name));
  if (option !== undefined) return { option };
  const known = longNames(options);
  const exact = known.get(name);
  if (exact !== undefined) return exact;
  const candidates = abbreviates ? [...known].filter(([candidate]) => candidate.startsWith(name)) : [];
  if (candidates.length === 0) {
    const guesses = suggestions(name, [...known.keys()].reverse()).map((guess) => `--${guess}`);
    const advice = guesses.length > 0 ? `; did you mean ${guesses.join(' or ')}?` : '';
    throw unknownOption(grammar, `--${name}${advice}`);
  }
  const [[, first]] = candidates;
  if (candidates.every(([, other]) => other.option === first.option && other.negated === first.negated)) return first;
  throw new OptionError(`--${name} is ambiguous: it begins ${candidates.map(([full]) => `--${full}`).join(', ')}`);
}

/** Reads `NAME` or `NAME=VALUE`. A value that is needed but not there comes from `takeNext`. */
export function parseLong<S>(grammar: Grammar<S>, text: string, takeNext: TakeNext = NO_MORE_ARGUMENTS): Occurrence<S> {
  const equals = text.indexOf('=');
  const name = equals < 0 ? text : text.slice(0, equals);
  const found = findLong(grammar, name);
  const takesValue = found.option.argument !== undefined && !found.negated;
  if (equals < 0) return takesValue ? { ...found, value: valueAfter(found.option, `--${name}`, takeNext) } : found;
  if (!takesValue) throw new OptionError(`--${name} takes no value`);
  return { ...found, value: text.slice(equals + 1) };
}

/** Takes the next argument, if there is one and it passes the test. */
type TakeNext = (accepts: (next: string) => boolean) => string | undefined;

const NO_MORE_ARGUMENTS: TakeNext = () => undefined;

function valueAfter<S>(option: Option<S>, typed: string, takeNext: TakeNext): string | undefined {
  if (option.isOptional) return option.detached && takeNext(option.detached);
  const value = takeNext(() => true);
  if (value === undefined) throw new OptionError(`${typed} needs a value: ${option.argument}`);
  return value;
}

function findShort<S>({ options }: Grammar<S>, letters: string): Option<S> | undefined {
  return options.find(({ shorts }) => shorts.includes(letters));
}

/** Reads the first option of a bundle such as `nC2`, and returns it with the rest of the bundle. */
function parseShort<S>(grammar: Grammar<S>, bundle: string, takeNext: TakeNext): [Occurrence<S>, string] {
  const letters = bundle[0] === bundle[1] && findShort(grammar, bundle.slice(0, 2)) ? bundle.slice(0, 2) : bundle[0];
  const option = findShort(grammar, letters);
  if (option === undefined) return parseDigits(grammar, bundle);
  const rest = bundle.slice(letters.length);
  if (option.argument === undefined) return [{ option }, rest];
  // For ugrep, `-e=` searches for the sign itself.
  const skipsEquals = grammar.allowsEqualsAfterLetter && rest[0] === '=' && !(grammar.hasUgrepForms && rest === '=');
  const tail = skipsEquals ? rest.slice(1) : rest;
  if (rest === '') return [{ option, value: valueAfter(option, `-${letters}`, takeNext) }, ''];
  if (!option.isOptional) return [{ option, value: tail }, ''];
  const value = option.attached?.exec(tail)?.[0];
  return value ? [{ option, value }, tail.slice(value.length)] : [{ option }, rest];
}

function parseDigits<S>(grammar: Grammar<S>, bundle: string): [Occurrence<S>, string] {
  const value = (grammar.hasUgrepForms ? /^\d+(?:[,-]\d*)?/ : /^\d+/).exec(bundle)?.[0];
  const option = findShort(grammar, 'NUM');
  if (value === undefined || option === undefined) throw unknownOption(grammar, `-${[...bundle][0]}`);
  return [{ option, value }, bundle.slice(value.length)];
}

/** Joins the depths `-2 -4` into the range `2,4`. */
function joinDepths<S>(occurrences: Occurrence<S>[], next: Occurrence<S>): Occurrence<S> {
  const earlier = occurrences.findLast(({ option }) => option === next.option);
  const isRange = next.option.shorts.includes('NUM') && Number(earlier?.value) < Number(next.value);
  return isRange ? { ...next, value: `${earlier?.value},${next.value}` } : next;
}

/** Rewrites `---FILE` as `--config=FILE`, and `--2` as `--depth=2`. `text` is what follows the first two dashes. */
function expandShorthand(text: string): string {
  if (text.startsWith('-')) return text === '-' ? 'config' : `config=${text.slice(1)}`;
  return /^\d/.test(text) ? `depth=${text}` : text;
}

export function parseArguments<S>(args: readonly string[], grammar: Grammar<S>): Arguments<S> {
  const occurrences: Occurrence<S>[] = [];
  const operands: string[] = [];
  let leading = Infinity;
  let at = 0;
  let optionsEnded = false;
  const takeNext: TakeNext = (accepts) => (at < args.length && accepts(args[at]) ? args[at++] : undefined);
  while (at < args.length) {
    const arg = args[at++];
    if (optionsEnded || arg === '-' || !arg.startsWith('-')) {
      leading = Math.min(leading, occurrences.length);
      operands.push(arg);
      optionsEnded ||= grammar.stopsAtOperand === true;
    } else if (arg === '--') {
      optionsEnded = true;
    } else if (arg.startsWith('--')) {
      const text = grammar.hasUgrepForms ? expandShorthand(arg.slice(2)) : arg.slice(2);
      occurrences.push(parseLong(grammar, text, takeNext));
    } else {
      for (let bundle = arg.slice(1); bundle !== '';) {
        const [occurrence, rest] = parseShort(grammar, bundle, takeNext);
        occurrences.push(grammar.hasUgrepForms ? joinDepths(occurrences, occurrence) : occurrence);
        bundle = rest;
      }
    }
  }
  return { occurrences, operands, leading: Math.min(leading, occurrences.length) };
}
