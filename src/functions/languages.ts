// The table of languages. A new one is a file in `languages/` and a row here.
import { parse as c } from './languages/c.js';
import { parse as csharp } from './languages/csharp.js';
import { parse as go } from './languages/go.js';
import { parse as java } from './languages/java.js';
import { parse as javascript } from './languages/javascript.js';
import { parse as kotlin } from './languages/kotlin.js';
import { parse as markdown } from './languages/markdown.js';
import { parse as php } from './languages/php.js';
import { parse as python } from './languages/python.js';
import { parse as ruby } from './languages/ruby.js';
import { parse as rust } from './languages/rust.js';
import type { Parser } from './outline.js';

const LANGUAGES: readonly (readonly [name: RegExp, parser: Parser])[] = [
  [/\.([ch](pp|xx|\+\+)?|cc|hh|cppm|ixx|inl|ipp|tcc|tpp|cuh?|ino)$/i, c],
  [/\.csx?$/i, csharp],
  [/\.go$/i, go],
  [/\.java$/i, java],
  [/\.([cm]?[jt]s|[jt]sx)$/i, javascript],
  [/\.kts?$/i, kotlin],
  [/\.(md|markdown|mdown|mdx|mkdn?)$/i, markdown],
  [/\.(php\d?|phtml)$/i, php],
  [/\.py[iw]?$/i, python],
  [/\.(rb|rake|gemspec|ru)$|\b(Rakefile|Gemfile)$/i, ruby],
  [/\.rs$/i, rust],
];

const COMPRESSION_SUFFIX = /\.(gz|bz2?|xz|lz4?|lzma|zstd?|br|z)$/i;

/** The parser for a file's name, if its language is known. */
export function parserFor(name: string): Parser | undefined {
  const plainName = name.replace(COMPRESSION_SUFFIX, '');
  return LANGUAGES.find(([pattern]) => pattern.test(plainName))?.[1];
}
