import { type Canvas, type Look, newlineOf } from '../look.js';
import type { Replacer } from '../text/marker.js';
import { compileFormat, type Setting } from './compile.js';
import { Hit } from './hit.js';
import { LINE_NUMBER_FIELDS, matchField, usesAny } from './match-fields.js';
import { parseFormat } from './parse.js';

/** The setting of a format that the user wrote. */
export function plainSetting(look: Look): Setting {
  const { spec } = look;
  const separator = spec.separator ?? ':';
  return { ...look, nameSyntax: 'plain', guardsCells: false, hasHeading: false, newline: newlineOf(spec), separator };
}

/** Compiles the format of --replace, and returns what makes a thread's replacer. */
export function compileReplacer(look: Look, format: string): (canvas: Canvas) => Replacer {
  const items = parseFormat(format, '--replace');
  const fill = compileFormat(items, plainSetting(look), matchField);
  return (canvas) => {
    const hit = new Hit(canvas);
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
