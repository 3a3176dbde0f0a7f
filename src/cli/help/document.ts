// Help as plain data, which is then laid out for a terminal, as a man page or as Markdown.
import type { Option, OptionGroup } from '../../options/option.js';

/** A row of a table, such as an option and its help. */
export type Row = readonly [term: string, meaning: string];

/** A paragraph, or a table. */
export type Block = string | readonly Row[];

export interface Section {
  readonly title: string;
  readonly blocks: readonly Block[];
  /** Only a man page has them. */
  readonly subsections?: readonly Section[];
}

/** An option's names as help shows them, such as `-A NUM, --after-context=NUM`. */
export function usageOf<S>({ shorts, longs, argument, isOptional, detached }: Option<S>): string {
  const afterShort = argument === undefined ? '' : isOptional ? `[${argument}]` : ` ${argument}`;
  const optional = detached === undefined ? `[=${argument}]` : ` [${argument}]`;
  const afterLong = argument === undefined ? '' : isOptional ? optional : `=${argument}`;
  return [
    ...shorts.map((letter) => (letter === 'NUM' ? '-NUM' : `-${letter}${afterShort}`)),
    ...longs.map((name) => `--${name}${afterLong}`),
  ].join(', ');
}

export function sectionOf<S>({ title, options }: OptionGroup<S>): Section {
  return { title, blocks: [options.map((option): Row => [usageOf(option), option.help])] };
}
