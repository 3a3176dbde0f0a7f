import { CR, LF } from '../../base/utf8.js';
import type { Source } from '../../input/receiver.js';
import type { Match } from '../../match/matcher.js';
import type { Line } from '../../search/sink.js';
import type { PrintContext, PrintOptions } from '../context.js';
import { Interpreter } from '../template/interpreter.js';
import { At, COUNT, type Cursor, ifBefore, type Piece, step } from '../template/template.js';
import type { TextStyle } from '../text/sink.js';
import { compileFormat, type FormatOptions, userFormatOptions } from './compile.js';
import { COST_FIELD, COUNTING_FIELDS, LINE_NUMBER_FIELDS, matchFields, usesAny } from './match-fields.js';
import { type Item, parseFormat } from './parse.js';

const LINE_TEXT_FIELDS = 'OQCJVXY';

/** The format of --replace. */
export interface Replacement extends Required<
  Pick<TextStyle, 'needsLineNumbers' | 'needsWholeMatches' | 'countsMatches'>
> {
  describe(context: PrintContext): Piece;
}

/** Writes what takes the place of each match, for an edit. */
export interface Replacer {
  readonly needsLineNumbers: boolean;
  begin(source: Source): void;
  write(line: Line, match: Match): void;
}

export function parseReplacement(options: PrintOptions, format: string): Replacement {
  const items = parseFormat(format, '--replace');
  const formatOptions = userFormatOptions(options);
  // This refuses a bad colour before anything is searched.
  compileFormat(items, formatOptions);
  return {
    needsLineNumbers: usesAny(items, LINE_NUMBER_FIELDS, options),
    needsWholeMatches: usesAny(items, COST_FIELD, options),
    countsMatches: usesAny(items, COUNTING_FIELDS, options),
    describe: (context) => [COUNT, describe(context, items, formatOptions)],
  };
}

/** Gives a factory for each thread's replacer. */
export function compileReplacer(options: PrintOptions, format: string): (context: PrintContext) => Replacer {
  const replacement = parseReplacement(options, format);
  return (context) => {
    const interpreter = new Interpreter(context);
    const program = interpreter.compile(replacement.describe(context));
    return {
      needsLineNumbers: replacement.needsLineNumbers,
      begin: (source) => interpreter.begin(source),
      write(line, match) {
        interpreter.moveToLine(line);
        interpreter.moveToMatch(line, match);
        interpreter.run(program);
      },
    };
  };
}

/** In a line that ends in CR LF, so does each line break of the format, unless the pattern names the CR. */
function describe(context: PrintContext, items: readonly Item[], options: FormatOptions): Piece {
  const { pattern } = context;
  const fields = matchFields(context);
  const compile = (format: readonly Item[], newline: string): Piece =>
    compileFormat(format, { ...options, newline }, fields);
  const usual = compile(items, options.newline);
  if (pattern.namesCr) return usual;

  const showsLineEnd = items.some(
    (item) => typeof item !== 'string' && (LINE_TEXT_FIELDS.includes(item.letter) || item.side === '+'),
  );
  const start = showsLineEnd && pattern.terminator === LF ? step(leaveOutReturn) : '';
  const breaksLine = (item: Item): boolean => (typeof item === 'string' ? item.includes('\n') : item.letter === '~');
  if (options.newline !== '\n' || !items.some(breaksLine)) return [start, usual];
  const converted = items.map((item) => (typeof item === 'string' ? item.replace(/\r?\n/g, '\r\n') : item));
  const afterReturn = ifBefore(At.lineEnd, At.nextLine, compile(converted, '\r\n'), usual);
  return [start, ifBefore(At.contentEnd, At.lineEnd, afterReturn, usual)];
}

/** Leaves the CR of a CR LF out of %O and the other fields for a line, since it stays in the text after the match. */
function leaveOutReturn(cursor: Cursor): void {
  const end = cursor.get(At.linesEnd);
  if (end > cursor.get(At.matchEnd) && cursor.bytes[end - 1] === CR) cursor.set(At.linesEnd, end - 1);
}
