import { ENCODING_NAMES, findEncoding } from '../../input/text/encodings.js';
import { resets } from '../option.js';
import { filters, magicLabel, oneOf, wholeNumber } from '../values.js';
import { flag, mode, option, type UgrepGroup } from './declare.js';

const BINARY_TYPES = ['binary', 'without-match', 'text', 'hex', 'with-hex'] as const;
const MAX_ARCHIVE_DEPTH = 99;

export const READING: UgrepGroup = {
  title: 'Archives, documents and encodings',
  options: [
    flag(
      '-z --decompress',
      'decompress',
      'Search inside compressed files and archives. These are gzip, compress, bzip2, lzma, xz, lz4, zstd, brotli, zip, 7z, tar, pax and cpio. A member is shown as archive{member}, and globs and types apply to members. Without it, ug still reads a compressed FILE that is named, unless --no-decompress is given.',
      { untrusted: 'allowed', unset: resets('decompress', 'decompressNamed') },
    ),
    option(
      '--zmax=NUM',
      `Under -z, open archives within archives to NUM levels. From 1, the default, to ${MAX_ARCHIVE_DEPTH}.`,
      (s, n) => (s.zmax = wholeNumber(n, 1, MAX_ARCHIVE_DEPTH)),
      { untrusted: 'allowed' },
    ),
    option(
      '--filter=COMMANDS',
      "Search what a program makes of a file. COMMANDS is a comma-separated list of EXTENSIONS:COMMAND, such as 'pdf:pdftotext % -'. See --help filter.",
      (s, text) => s.filters.push(...filters(text)),
      { untrusted: 'runs-program', unset: resets('filters') },
    ),
    option(
      '--filter-magic-label=[+]LABEL:MAGIC',
      'Filter files whose first bytes match MAGIC as if their extension were LABEL. Without the +, only files with no extension are labelled.',
      (s, text) => s.magicLabels.push(magicLabel(text)),
      { untrusted: 'allowed', unset: resets('magicLabels') },
    ),
    option(
      '--encoding=ENCODING',
      'Read input in this encoding, such as UTF-16LE, LATIN1, CP1251 or Shift_JIS. Without it, a byte order mark or the look of the bytes decides. An unknown name lists the rest.',
      (s, name) => (s.encoding = findEncoding(name)),
      { untrusted: 'search-only', choices: ENCODING_NAMES, unset: resets('encoding') },
    ),
    flag(
      '-00 --null-data',
      'nullData',
      'Lines end in a NUL, in input and output. For input alone, use --encoding=null-data.',
      { untrusted: 'search-only' },
    ),
    option(
      '--label=LABEL',
      'Call standard input LABEL. An extension in LABEL picks a --filter.',
      (s, label) => (s.label = label),
      { untrusted: 'allowed', unset: resets('label') },
    ),
    option('--mmap[=MAX]', 'Accepted for old scripts, with no effect.', resets(), {
      untrusted: 'allowed',
      unset: resets(),
    }),
  ],
};

export const BINARY: UgrepGroup = {
  title: 'Binary files',
  options: [
    mode('-I --ignore-binary', ['binaryFiles', 'without-match'], 'Skip binary files.', { untrusted: 'allowed' }),
    mode('-a --text', ['binaryFiles', 'text'], 'Treat binary files as text. Their bytes can upset a terminal.', {
      untrusted: 'search-only',
    }),
    mode('-X --hex', ['binaryFiles', 'hex'], 'Show every matching line as a hex dump.', { untrusted: 'search-only' }),
    mode('-W --with-hex', ['binaryFiles', 'with-hex'], 'Show binary matches as a hex dump, and the others as text.', {
      untrusted: 'search-only',
    }),
    option(
      '--hexdump[=[1-8][a][bch][A[NUM]][B[NUM]][C[NUM]]]',
      'Show matches as a hex dump of this layout. The digit counts columns of eight bytes. a folds repeated rows into a *, b drops all spacing, c the characters, h the spacing between bytes. A, B and C add NUM rows after, before and around a match; NUM is 1 if left out. The options -A, -B and -C then count rows too.',
      (s, layout) => (s.hexdump = layout),
      {
        untrusted: 'search-only',
        check: async (layout) => (await import('../../output/hex/options.js')).parseHexdump(layout),
        unset: resets('hexdump'),
      },
    ),
    option(
      '--binary-files=TYPE',
      'Say how binary files are treated. TYPE is binary (only say that one matches; the default), without-match (-I), text (-a), hex (-X) or with-hex (-W).',
      (s, type) => (s.binaryFiles = oneOf(BINARY_TYPES, type)),
      {
        untrusted: ({ value }) => (value === 'binary' || value === 'without-match' ? 'allowed' : 'search-only'),
        choices: BINARY_TYPES,
      },
    ),
  ],
};
