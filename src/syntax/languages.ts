// This folder reads source code just far enough to tell code from comments and strings, and to find its definitions.
//
// A language gives the `Lexer` a table of its literals. Its parser reads the mask that the lexer makes, in which only
// the code is left. Most languages share the parser of braces.ts, and give that a table of rules.
// A new language is a file in `languages/` and a row here.
import { c } from './languages/c.js';
import { csharp } from './languages/csharp.js';
import { css, scss, sql, toml, yaml } from './languages/data.js';
import { go } from './languages/go.js';
import { java } from './languages/java.js';
import { javascript, typescript } from './languages/javascript.js';
import { kotlin } from './languages/kotlin.js';
import { markdown } from './languages/markdown.js';
import { php } from './languages/php.js';
import { python } from './languages/python.js';
import { ruby } from './languages/ruby.js';
import { rust } from './languages/rust.js';
import { shell } from './languages/shell.js';
import type { Language } from './outline.js';

const LANGUAGES: readonly (readonly [name: RegExp, language: Language])[] = [
  [/\.([ch](pp|xx|\+\+)?|cc|hh|cppm|ixx|inl|ipp|tcc|tpp|cuh?|ino)$/i, c],
  [/\.csx?$/i, csharp],
  [/\.css$/i, css],
  [/\.go$/i, go],
  [/\.java$/i, java],
  [/\.([cm]?js|[jt]sx)$/i, javascript],
  [/\.kts?$/i, kotlin],
  [/\.(md|markdown|mdown|mdx|mkdn?)$/i, markdown],
  [/\.(php\d?|phtml)$/i, php],
  [/\.py[iw]?$/i, python],
  [/\.(rb|rake|gemspec|ru)$|\b(Rakefile|Gemfile)$/i, ruby],
  [/\.rs$/i, rust],
  [/\.(scss|less)$/i, scss],
  [/\.((ba|da|k|z)?sh|(ba|z)shrc|(bash_|z)?profile)$/i, shell],
  [/\.sql$/i, sql],
  [/\.toml$/i, toml],
  [/\.[cm]?ts$/i, typescript],
  [/\.ya?ml$/i, yaml],
];

const COMPRESSION_SUFFIX = /\.(gz|bz2?|xz|lz4?|lzma|zstd?|br|z)$/i;

/** The language of a file, or of the innermost of its `members` if it is an archive. */
export function languageOf({ path, members }: { path: string; members: readonly string[] }): Language | undefined {
  const name = (members.at(-1) ?? path).replace(COMPRESSION_SUFFIX, '');
  return LANGUAGES.find(([pattern]) => pattern.test(name))?.[1];
}
