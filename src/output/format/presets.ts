import type { FormatStrings, Style } from '../spec.js';
import type { Syntax } from './quoting.js';

/** A built-in style is a set of formats, and the way in which it quotes names. */
export interface Preset extends FormatStrings {
  readonly nameSyntax: Syntax;
}

export type FormatStyle = Extract<Style, { kind: 'json' | 'xml' | 'cpp' | 'csv' | 'format' }>;

const PRESETS: Readonly<Record<Exclude<FormatStyle['kind'], 'format'>, Preset>> = {
  json: {
    nameSyntax: 'json',
    begin: '[',
    open: '%,\n  {\n    %[,\n    ]$%["file": ]H"matches": [',
    match: '%,\n      { %[, ]$%["place": ]P%["function": ]E%["line": ]N%["column": ]K%["offset": ]B"match": %J }%u',
    close: '\n    ]\n  }',
    end: '\n]\n',
  },
  xml: {
    nameSyntax: 'xml',
    begin: '<grep>\n',
    open: '  <file%["]$%[ name="]H>\n',
    match: '    <match%["]$%[ place="]P%[ function="]E%[ line="]N%[ column="]K%[ offset="]B>%X</match>\n%u',
    close: '  </file>\n',
    end: '</grep>\n',
  },
  csv: { nameSyntax: 'csv', open: '%+', match: '%[,]$%H%P%E%N%K%B%V\n%u' },
  cpp: {
    nameSyntax: 'c',
    begin:
      'const struct grep {\n  const char *file;\n  size_t line;\n  size_t column;\n  size_t offset;\n' +
      '  const char *match;\n} matches[] = {\n',
    open: '  // %f\n',
    match: '  { %h, %n, %k, %b, %C },\n%u',
    close: '  \n',
    end: '  { NULL, 0, 0, 0, NULL }\n};\n',
  },
};

export function presetOf(style: FormatStyle): Preset {
  return style.kind === 'format' ? { ...style.strings, nameSyntax: 'plain' } : PRESETS[style.kind];
}
