import { type PrintContext, type PrintOptions, newlineOf } from '../context.js';
import type { Replacer } from '../text/highlighter.js';
import { compileFormat, type FormatOptions } from './compile.js';
import { MatchInput } from './inputs.js';
import { LINE_NUMBER_FIELDS, matchField, usesAny } from './match-fields.js';
import { parseFormat } from './parse.js';

/** The setting of a format that the user wrote. */
export function userFormatOptions(look: PrintOptions): FormatOptions {
  const { spec } = look;
  const separator = spec.separator ?? ':';
  return { ...look, nameSyntax: 'plain', guardsCells: false, hasHeading: false, newline: newlineOf(spec), separator };
}

/** Compiles the format of --replace, and returns what makes a thread's replacer. */
export function compileReplacer(look: PrintOptions, format: string): (canvas: PrintContext) => Replacer {
  const items = parseFormat(format, '--replace');
  const fill = compileFormat(items, userFormatOptions(look), matchField);
  return (canvas) => {
    const hit = new MatchInput(canvas);
    return {
      needsLineNumbers: usesAny(items, LINE_NUMBER_FIELDS, look),
      begin: (source) => hit.begin(source),
      write(line, match) {
        hit.advance(line, match);
        fill(hit);
      },
    };
  };
}
