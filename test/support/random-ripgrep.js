// Generators of command lines for ripgrep: patterns and flags over a few texts, and filters over trees of ignore files.
import fc from 'fast-check';

const r = String.raw;
const words = (line) => line.split(' ').map((word) => word.replaceAll("'", ''));
const oneOf = (lines) => fc.constantFrom(...lines.trim().split(/\s*[;\n]\s*/));
const someOf = (lines, maxLength) => fc.array(oneOf(lines), { maxLength }).map((flags) => flags.flatMap(words));

const ATOMS = r`a b ab A é É 梨 . \w \W \d \s \S [ab] [^a] [[:upper:]] \pL \x20 (?i:a) (?s:.) \r`;
const RUST_ATOMS = r`[a-z&&[^b]] (?-u:\w)`.split(' ');
const PERL_ATOMS = r`(?:a(?=b)) (?:(?<!a)b) (?>a+)`.split(' ');
const ANCHORS = r`^ $ \b \B \b{start} \b{end} \<`.split(' ');

function patternOf(extraAtoms, anchors) {
  return fc.letrec((tie) => ({
    atom: fc.oneof(
      { maxDepth: 2 },
      { weight: 8, arbitrary: fc.constantFrom(...ATOMS.split(' '), 'a', 'b', ...extraAtoms) },
      { weight: 2, arbitrary: tie('pattern').map((inner) => `(${inner})`) },
    ),
    piece: fc.oneof(
      {
        weight: 8,
        arbitrary: fc.tuple(tie('atom'), fc.constantFrom('', '', '', '', '*', '+', '?', '+?', '{2}', '{1,2}?')),
      },
      { weight: 1, arbitrary: fc.tuple(fc.constantFrom(...anchors)) },
    ),
    branch: fc.array(tie('piece'), { minLength: 1, maxLength: 3 }).map((pieces) => pieces.flat().join('')),
    pattern: fc.array(tie('branch'), { minLength: 1, maxLength: 2 }).map((branches) => branches.join('|')),
  })).pattern;
}

const OUTPUT_FLAGS = r`
  -i; -S; -v; -F; -o; -o; -n; -N; -b; -H; -I; -0; -a; -q; -l; -c; -c; -m1; -m2; -A1; -B1; -C1; -C2 -A0; --passthru
  --count-matches; --files-without-match; --include-zero; --json; --json; --stats; --stats; --column; --vimgrep; --heading
  --trim; -M6; -M6 --max-columns-preview; -p; --color=always; --crlf; --null-data; --no-unicode; --no-mmap; --binary
  -r X; -r '<$0>'; -r '$2-$1$$'; -r ''; --no-context-separator; --context-separator '\t='; --engine=auto
  --field-match-separator '|'; --field-context-separator ''; --path-separator +; -E latin1; -E none
  -p --colors highlight:bg:3 --colors line:style:intense; -p --colors match:none; -p --hyperlink-format vscode
  --color=always --hyperlink-format default`;

const PIECES = ['a', 'a', 'b', 'ab', ' ', ' ', '\n', '\n', '\n', '\n', 'A', 'é', 'É', '梨', '1', '\t', '\r\n', 'c'];
const textOf = (pieces) => fc.string({ unit: fc.constantFrom(...pieces), maxLength: 30, size: 'max' });
const content = fc.oneof(
  { weight: 8, arbitrary: textOf(PIECES) },
  { weight: 1, arbitrary: textOf([...PIECES, '\0']) },
  { weight: 1, arbitrary: textOf(PIECES).map((text) => Buffer.from(text.replaceAll('梨', 'ñ'), 'latin1')) },
  { weight: 1, arbitrary: textOf(PIECES).map((text) => Buffer.from(`\ufeff${text}`, 'utf16le')) },
);

/** The combinations that docs/ripgrep.md lists among the differences. */
function isKnownToDiffer(flags, regex) {
  const has = (pattern) => flags.some((flag) => pattern.test(flag));
  const limitsWithContext = has(/^-m/) && has(/^-[ABC]|^--passthru/);
  const showsBytesSearched = has(/^--(stats|json)/);
  if (has(/^--null-data/) && (has(/^-x/) || /(?<!\[)\^/.test(regex))) return true;
  if (has(/^--stop-on-nonmatch/) && (has(/^-v/) || showsBytesSearched)) return true;
  if (has(/^-m/) && has(/^-[vU]/) && showsBytesSearched) return true;
  return limitsWithContext && (has(/^-[vU]/) || showsBytesSearched);
}

function searchOf(pattern, flags) {
  return fc.record({
    files: fc.record({ f: content, 'd/g': content }, { noNullPrototype: true }),
    args: fc
      .tuple(flags, pattern, oneOf('f; f; f d/g; d; .; d f'))
      .filter(([options, regex]) => !isKnownToDiffer(options, regex))
      .map(([options, regex, paths]) => ['--sort=path', ...options, '-e', regex, ...words(paths)]),
  });
}

export const lineSearch = searchOf(
  patternOf(RUST_ATOMS, ANCHORS),
  someOf(`${OUTPUT_FLAGS}; -w; -x; --stop-on-nonmatch`, 4),
);

export const perlSearch = searchOf(
  patternOf(PERL_ATOMS, ['$', r`\b`]),
  someOf(`${OUTPUT_FLAGS}; -w`, 3).map((flags) => [...flags, '-P']),
);

// Under -U ripgrep forgets what precedes the end of its last match, so nothing here looks back: no ^, \b, -w or -x.
export const multilineSearch = searchOf(
  patternOf([r`\n`, r`\n`, r`\n`], ['$']),
  someOf(`${OUTPUT_FLAGS}; --multiline-dotall`, 3).map((flags) => ['-U', ...flags]),
);

const SEARCHED = 'a.js b.ts c.log .h A.JS s/a.js s/c.log s/.h s/t/b.ts s/t/a.js .d/a.js t/s'.split(' ');
const RULES =
  '*.js; *.log; a.js; /a.js; s; s/; /s/t; t/; **/t/*; s/**; *; .h; .d; *.{js,ts}; [ab].*; s/*.js; ?.ts; a.JS';
const rule = fc.tuple(fc.constantFrom('', '', '!'), oneOf(RULES)).map((parts) => parts.join(''));
const rules = fc.array(rule, { minLength: 1, maxLength: 3 }).map((lines) => `${lines.join('\n')}\n`);
const IGNORE_FILES = '.gitignore .ignore .rgignore s/.gitignore s/.ignore s/t/.rgignore .git/info/exclude s/.git/x';

const FILTER_FLAGS = `
  --hidden; -u; -uu; --no-ignore-dot; --no-ignore-vcs; --no-ignore-exclude; --no-ignore-parent; --no-require-git
  --no-require-git; --ignore; --ignore-file extra; --no-ignore-files; --ignore-file-case-insensitive; -L; -d1; -d2; -tjs
  -Tts; -tall; --type-add x:*.log -tx; --type-clear js; --glob-case-insensitive; --max-filesize 1; --sortr=path; -0`;

export const treeSearch = fc.record({
  files: fc
    .tuple(fc.dictionary(fc.constantFrom(...IGNORE_FILES.split(' ')), rules, { maxKeys: 5 }), rules)
    .map(([ignoreFiles, extra]) => ({
      ...Object.fromEntries(SEARCHED.map((name) => [name, 'x\n'])),
      link: { link: 's' },
      extra,
      ...ignoreFiles,
    })),
  args: fc
    .tuple(
      oneOf('--files; -l x'),
      someOf(FILTER_FLAGS, 3),
      fc.array(fc.tuple(fc.constantFrom('-g', '-g', '--iglob'), rule), { maxLength: 2 }),
      fc.constantFrom([], [], ['.'], ['s'], ['./s/', 'c.log'], ['link']),
    )
    .map(([mode, flags, globs, paths]) => ['--sort=path', ...words(mode), ...flags, ...globs.flat(), ...paths]),
});
