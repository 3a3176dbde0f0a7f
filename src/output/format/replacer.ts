import type { Line } from '../../search/sink.js';
import { type PrintContext, type PrintOptions, newlineOf } from '../context.js';
import type { Replacer } from '../text/highlighter.js';
import { compileFormat, type FormatOptions } from './compile.js';
import { MatchInput } from './inputs.js';
import { LINE_NUMBER_FIELDS, matchField, usesAny } from './match-fields.js';
import { type Item, parseFormat } from './parse.js';

const LINE_FEED = 0x0a;
const CARRIAGE_RETURN = 0x0d;

/** The options for a format that the user wrote, unlike a built-in one. */
export function userFormatOptions(options: PrintOptions): FormatOptions {
  const { spec } = options;
  const separator = spec.separator ?? ':';
  return {
    ...options,
    nameSyntax: 'plain',
    guardsCells: false,
    hasHeading: false,
    newline: newlineOf(spec),
    separator,
  };
}

/** Compiles the format of --replace into a factory for each thread's replacer. Printing and --write both use it. */
export function compileReplacer(options: PrintOptions, format: string): (context: PrintContext) => Replacer {
  const items = parseFormat(format, '--replace');
  const fill = compileFormat(items, userFormatOptions(options), matchField);
  const fillForCrlf = compileForCrlf(items, userFormatOptions(options));
  return (context) => {
    const crlfFill = context.pattern.namesCr ? undefined : fillForCrlf;
    const input = new ReplacementInput(context);
    return {
      needsLineNumbers: usesAny(items, LINE_NUMBER_FIELDS, options),
      begin: (source) => input.begin(source),
      write(line, match) {
        input.advance(line, match);
        if (crlfFill !== undefined && endsInCrlf(context.kernel.bytes, line)) crlfFill(input);
        else fill(input);
      },
    };
  };
}

/** Leaves the CR of a CR LF out of %O and the other fields for a line, since it stays in the text after the match. */
class ReplacementInput extends MatchInput {
  readonly #context: PrintContext;

  constructor(context: PrintContext) {
    super(context);
    this.#context = context;
  }

  override get linesEnd(): number {
    const { kernel, pattern } = this.#context;
    const end = super.linesEnd;
    const isCrlf =
      end > this.match.end && kernel.bytes[end - 1] === CARRIAGE_RETURN && pattern.terminator === LINE_FEED;
    return isCrlf && !pattern.namesCr ? end - 1 : end;
  }
}

/** The format with CR LF for each of its line breaks; undefined if it has none. */
function compileForCrlf(items: readonly Item[], options: FormatOptions): ((input: MatchInput) => void) | undefined {
  const breaksLine = (item: Item): boolean => (typeof item === 'string' ? item.includes('\n') : item.letter === '~');
  if (options.newline !== '\n' || !items.some(breaksLine)) return undefined;
  const converted = items.map((item) => (typeof item === 'string' ? item.replace(/\r?\n/g, '\r\n') : item));
  return compileFormat(converted, { ...options, newline: '\r\n' }, matchField);
}

function endsInCrlf(bytes: Uint8Array, { start, end, terminated }: Line): boolean {
  return terminated && end > start && bytes[end - 1] === CARRIAGE_RETURN;
}
