// Measures for how many words of real code --in agrees with a real tokenizer on whether they are code, comment or string.
//
// The references are the TypeScript compiler, Python's `tokenize`, and Tree-sitter. compare.js tells how to run it.
import { rangesOfRegions } from '../../build/syntax/outline.js';
import { languageNamed, tokensOf } from '../../test/syntax/support.js';
import { byFile, byTreeSitter, read, report, run } from './compare.js';

const REGIONS = ['code', 'comments', 'strings'];

// A reference gives ranges as [start, end, region]. A later one overrides, and what none covers is code.
const byCompiler = byFile((text, path) => [
  [0, text.length, 'comments'],
  ...tokensOf(path, text).map(({ start, end, isString }) => [start, end, isString ? 'strings' : 'code']),
]);

/** Before Python 3.12 an f-string is one token. */
const PYTHON = `
import io, itertools, json, re, sys, tokenize
assert sys.version_info >= (3, 12), 'Python 3.12 or later is needed'
found = {}
for path in sys.argv[1:]:
    text = re.sub(rb'[\\x80-\\xff]', b'x', open(path, 'rb').read().removeprefix(b'\\xef\\xbb\\xbf')).decode()
    starts = [0, *itertools.accumulate(len(line) + 1 for line in text.split('\\n'))]
    try: tokens = list(tokenize.generate_tokens(io.StringIO(text).readline))
    except (SyntaxError, tokenize.TokenError): continue
    offset = lambda place: starts[place[0] - 1] + place[1]
    region = lambda name: 'comments' if name == 'COMMENT' else 'strings' if 'STRING' in name else None
    found[path] = [[offset(t.start), offset(t.end), r] for t in tokens if (r := region(tokenize.tok_name[t.type]))]
    # The r of {x!r} is given as a name, though it is no identifier.
    found[path] += [[offset(t.end), offset(t.end) + 1, 'unknown'] for t in tokens if t.string == '!']
print(json.dumps(found))`;

const byTokenize = (paths) => JSON.parse(run('python3', ['-c', PYTHON, ...paths]));

const NODES = [
  // A macro's body is not parsed, and Rust's `#![...]` is taken for a shebang, so there is nothing to compare with.
  [/^(preproc_arg|shebang)$/, 'unknown'],
  [/comment|^uninterpreted$/, 'comments'],
  [/^(string_scalar|string_type)$/, undefined],
  [/interpolation$|interpolated_(expression|identifier)|expansion$|substitution$|^variable_name$/, 'code'],
  [/(?<!text_)string(?!_content)|^(char|character|rune)(_literal)?$|^text$|format_clause/, 'strings'],
  [/heredoc|nowdoc|^(php_tag|string_array|symbol_array|delimited_symbol|quoted_key)$|(quote|block)_scalar$/, 'strings'],
];

function rangesIn(node) {
  const [, region] = (node.isNamed && NODES.find(([pattern]) => pattern.test(node.type))) || [];
  const inner = node.namedChildren.flatMap(rangesIn);
  // Ruby's regexes and commands are literals. The shell has nodes of the same names, which are not.
  if (/^(regex|subshell)$/.test(node.type) && /^[/%`]/.test(node.text))
    return [[node.startIndex, node.endIndex, 'strings'], ...inner];
  // PHP has no node for an interpolation.
  const isInterpolated = /^(encapsed_string|heredoc_body)$/.test(node.parent?.type) && /_expression$/.test(node.type);
  if (isInterpolated) return [[node.startIndex, node.endIndex, 'code'], ...inner];
  return region && node.type !== 'text_interpolation' ? [[node.startIndex, node.endIndex, region], ...inner] : inner;
}

const byGrammar = (name) => byTreeSitter(name, rangesIn);

const LANGUAGES = [
  ['JavaScript', /\.[cm]?jsx?$/, byCompiler],
  ['TypeScript', /(?<!\.d)\.ts$/, byCompiler],
  ['TSX', /\.tsx$/, byCompiler],
  ['Python', /\.py$/, byTokenize],
  ['C', /\.c$/, byGrammar('c')],
  ['C++', /\.(cc|cpp|hpp|tcc)$/, byGrammar('cpp')],
  ['C#', /\.cs$/, byGrammar('c_sharp')],
  ['Go', /\.go$/, byGrammar('go')],
  ['Java', /\.java$/, byGrammar('java')],
  ['Kotlin', /\.kt$/, byGrammar('kotlin')],
  ['PHP', /\.php$/, byGrammar('php')],
  ['Ruby', /\.rb$/, byGrammar('ruby')],
  ['Rust', /\.rs$/, byGrammar('rust')],
  ['CSS', /\.css$/, byGrammar('css')],
  ['TOML', /\.toml$/, byGrammar('toml')],
  ['Shell', /\.(ba)?sh$/, byGrammar('bash')],
  ['YAML', /\.ya?ml$/, byGrammar('yaml')],
];

function compare(path, reference) {
  const text = read(path);
  const [expected, actual] = [0, 1].map(() => new Array(text.length).fill('code'));
  for (const [start, end, region] of reference) expected.fill(region, start, end);
  for (const region of REGIONS) {
    const ranges = rangesOfRegions(languageNamed(path), text, [region]);
    for (let index = 0; index < ranges.length; index += 2) actual.fill(region, ranges[index], ranges[index + 1]);
  }
  const words = Array.from(text.matchAll(/\b[a-z_]\w*/gi), ({ index }) => index).filter(
    (at) => expected[at] !== 'unknown',
  );
  const wrong = words.filter((at) => expected[at] !== actual[at]);
  const [at = 0] = wrong;
  const around = JSON.stringify(`${text.slice(Math.max(0, at - 50), at)}»${text.slice(at, at + 20)}`);
  return {
    total: words.length,
    wrong: wrong.length,
    example: `${path}: ${expected[at]}, ours ${actual[at]}: ${around}`,
  };
}

await report('words', LANGUAGES, compare);
