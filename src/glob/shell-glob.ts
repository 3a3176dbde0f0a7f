// Matches the globs of FILE operands without backtracking. Each step maps the set of positions that the glob has
// reached in the text to the next such set, so no position is tried twice.
import { acceptsCharacter, namesOf } from './glob.js';
import { ANY_FOLDERS, ANY_TEXT, parseGlob, type Token } from './parse.js';

/** A group such as `@(a|b)`, `!(a)` or `(a|b)`. It may hold one more level of groups. */
export const GROUP = /[?*+@!]\((?:[^()/]|\([^()/]*\))*\)|\([^()|/]*\|[^()/]*\)/;
const GROUP_OR_QUOTED = new RegExp(String.raw`\\.|\[[^\]/]+\]|(${GROUP.source})`, 'gs');
const BAR_OR_QUOTED = /\\.|\[[^\]/]+\]|\([^()]*\)|(\|)/gs;

interface Group {
  /** One of `?*+@!`. */
  readonly operator: string;
  readonly choices: readonly (readonly Step[])[];
}

type Step = Token | Group;
type Positions = ReadonlySet<number>;

/** A glob as bash reads it with `globstar` and `extglob`, after brace expansion. */
export class ShellGlob {
  readonly #segments: readonly (readonly Step[] | typeof ANY_FOLDERS)[];
  readonly #matchesHidden: boolean;

  constructor(glob: string, matchesHidden: boolean) {
    const names = namesOf(glob);
    // A closing `**` stands for what is inside a folder, not for the folder.
    if (names.at(-1) === '**') names.push('*');
    this.#segments = names.map((name) => (name === '**' ? ANY_FOLDERS : parseSteps(name)));
    this.#matchesHidden = matchesHidden;
  }

  matches(path: string): boolean {
    const names = namesOf(path);
    const isVisible = (name: string): boolean => this.#matchesHidden || !name.startsWith('.');
    let positions = new Set([0]);
    for (const segment of this.#segments) {
      if (segment === ANY_FOLDERS) {
        for (const at of positions) if (at < names.length && isVisible(names[at])) positions.add(at + 1);
      } else {
        const accepts = (name: string): boolean =>
          (segment[0] === '.' || isVisible(name)) && matchesName(segment, name);
        positions = stepOver(positions, names, accepts);
      }
    }
    return positions.has(names.length);
  }
}

/** Splits at the first capture of `syntax`, and keeps it: the separators have the odd indexes. */
function splitAt(text: string, syntax: RegExp): string[] {
  const pieces: string[] = [];
  let start = 0;
  for (const { 1: separator, index } of text.matchAll(syntax)) {
    if (separator === undefined) continue;
    pieces.push(text.slice(start, index), separator);
    start = index + separator.length;
  }
  return [...pieces, text.slice(start)];
}

function parseSteps(text: string): Step[] {
  return splitAt(text, GROUP_OR_QUOTED).flatMap((piece, i): readonly Step[] => {
    if (i % 2 === 1) return [parseGroup(piece)];
    const [tokens] = parseGlob(piece, false);
    return tokens === ANY_FOLDERS ? [ANY_TEXT] : tokens;
  });
}

function parseGroup(text: string): Group {
  const open = text.indexOf('(');
  const choices = splitAt(text.slice(open + 1, -1), BAR_OR_QUOTED).filter((_, i) => i % 2 === 0);
  return { operator: text.slice(0, open) || '@', choices: choices.map(parseSteps) };
}

function matchesName(steps: readonly Step[], name: string): boolean {
  const characters = [...name];
  return advance(steps, characters, new Set([0])).has(characters.length);
}

function advance(steps: readonly Step[], text: readonly string[], starts: Positions): Positions {
  let positions = starts;
  for (const step of steps) {
    if (positions.size === 0) break;
    if (step === ANY_TEXT) positions = new Set(positionsFrom(Math.min(...positions), text));
    else if (typeof step === 'object' && 'operator' in step) positions = advanceByGroup(step, text, positions);
    else positions = stepOver(positions, text, (character) => acceptsCharacter(step, character, false));
  }
  return positions;
}

function advanceByGroup({ operator, choices }: Group, text: readonly string[], starts: Positions): Positions {
  const once = (from: Positions): Set<number> => new Set(choices.flatMap((steps) => [...advance(steps, text, from)]));
  if (operator === '!') {
    const unmatchedEnds = (start: number): number[] => {
      const matched = once(new Set([start]));
      return positionsFrom(start, text).filter((end) => !matched.has(end));
    };
    return new Set([...starts].flatMap(unmatchedEnds));
  }
  const ends = once(starts);
  // The loop also visits the positions that it adds.
  if ('*+'.includes(operator)) for (const end of ends) for (const next of once(new Set([end]))) ends.add(next);
  if ('*?'.includes(operator)) for (const start of starts) ends.add(start);
  return ends;
}

function stepOver(positions: Positions, items: readonly string[], accepts: (item: string) => boolean): Set<number> {
  return new Set([...positions].filter((at) => at < items.length && accepts(items[at])).map((at) => at + 1));
}

function positionsFrom(start: number, text: readonly string[]): number[] {
  return Array.from({ length: text.length - start + 1 }, (_, i) => start + i);
}
