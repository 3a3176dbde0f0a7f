// The table of compression and archive formats: how each is recognised, and how its code is loaded when first needed.
// A compression format (in `codecs/`) turns a `ByteStream` into chunks. An archive format (in `archives/`) turns one into
// a series of members. `unpacker.ts` applies them layer by layer.
import type { NameDecoder } from '../archives/member-names.js';
import { isTarHeader } from '../archives/tar-block.js';
import type { MembersPart } from '../spec.js';
import type { ByteStream, Chunks } from './byte-stream.js';
import { unsupported } from './errors.js';
import type { RandomAccess } from './random-access.js';

/** No format needs more of a file than this to be recognised. */
export const SIGNATURE_BYTES = 512;

/** A file in an archive. It can be read once, and only until the next member is asked for. */
export interface Member {
  /** Undefined for bytes of the archive's own file that are worth searching, such as the script in front of a zip. */
  readonly name: string | undefined;
  /** Its size when unpacked, if the archive says so beforehand. */
  readonly size: number | undefined;
  /** One buffer if all of it is in memory, which is faster to search. Else chunks, which are unpacked only if read. */
  readonly content: Buffer | Chunks;
}

export interface ArchiveContext {
  /** Set when the archive is a file on disk. */
  readonly file: RandomAccess | undefined;
  readonly part: MembersPart | undefined;
  /** For a format that must decode its names itself. The unpacker decodes those of the others. */
  readonly names: NameDecoder;
  /** Lets a format that unpacks ahead leave out the members that will be skipped. */
  wants(name: string): boolean;
}

export type Members = AsyncIterable<Member> | Iterable<Member>;
export type Decompress = (input: ByteStream) => Chunks;
export type ListMembers = (input: ByteStream, context: ArchiveContext) => Members;

export interface Compression {
  readonly kind: 'compression';
  readonly name: string;
  /** Matches the suffix that compressing adds to a name. */
  readonly suffix: RegExp;
  /** Tests the first bytes, as Latin-1. Without one, the suffix alone tells. */
  readonly signature?: RegExp;
  load(): Promise<Decompress>;
}

export interface Archive {
  /**
   * A `bundle` has no compression of its own, so it shares one level of --zmax with the compression around it. A
   * `wrapper` only holds other archives, so it shares one with them.
   */
  readonly kind: 'bundle' | 'wrapper' | 'archive';
  readonly name: string;
  readonly signature: { test(head: string): boolean };
  load(): Promise<ListMembers>;
}

export type Format = Compression | Archive;

export const COMPRESSIONS = {
  gzip: {
    kind: 'compression',
    name: 'gzip',
    suffix: /\.gz$/i,
    signature: /^\x1f\x8b\x08/,
    load: async () => (await import('../codecs/gzip.js')).gunzip,
  },
  compress: {
    kind: 'compression',
    name: 'compress',
    suffix: /\.z$/i,
    signature: /^\x1f\x9d[\x09-\x10\x89-\x90]/,
    load: async () => (await import('../codecs/compress.js')).uncompress,
  },
  bzip2: {
    kind: 'compression',
    name: 'bzip2',
    suffix: /\.(bz|bz2|bzip2)$/i,
    signature: /^BZh[1-9](1AY&SY|\x17rE8P\x90)/,
    load: async () => (await import('../codecs/bzip2.js')).bunzip2,
  },
  xz: {
    kind: 'compression',
    name: 'xz',
    suffix: /\.xz$/i,
    signature: /^\xfd7zXZ\0/,
    load: async () => (await import('../codecs/xz.js')).unxz,
  },
  zstd: {
    kind: 'compression',
    name: 'zstd',
    suffix: /\.zstd?$/i,
    signature: /^(\x28\xb5\x2f\xfd|[\x50-\x5f]\x2a\x4d\x18[^]*\x28\xb5\x2f\xfd)/,
    load: async () => (await import('../codecs/zstd.js')).unzstd,
  },
  lz4: {
    kind: 'compression',
    name: 'lz4',
    suffix: /\.lz4$/i,
    signature: /^(\x04\x22|\x02\x21(?=\x4c)|[\x50-\x5f]\x2a\x4d\x18[^]*\x04\x22)[\x4c\x4d]\x18/,
    load: async () => (await import('../codecs/lz4.js')).unlz4,
  },
  lzip: {
    kind: 'compression',
    name: 'lzip',
    suffix: /\.lz$/i,
    signature: /^LZIP[\0\x01]/,
    load: async () => (await import('../codecs/lzip.js')).unlzip,
  },
  lzma: {
    kind: 'compression',
    name: 'lzma',
    suffix: /\.(lzma|tlz)$/i,
    load: async () => (await import('../codecs/lzma.js')).unlzma,
  },
  brotli: {
    kind: 'compression',
    name: 'brotli',
    suffix: /\.t?br$/i,
    load: async () => (await import('../codecs/zlib.js')).unbrotli,
  },
} satisfies Record<string, Compression>;

export const ZIP: Archive = {
  kind: 'archive',
  name: 'zip',
  signature: /^(PK\x07\x08|PK00)?PK\x03\x04|^PK\x05\x06\0{8}/,
  load: async () => (await import('../archives/zip.js')).zipMembers,
};

/** It has no signature: see `hasZipInside`. */
export const PREFIXED_ZIP: Archive = {
  ...ZIP,
  load: async () => (await import('../archives/zip.js')).prefixedZipMembers,
};

const loadAr = async (): Promise<ListMembers> => (await import('../archives/ar.js')).arMembers;

/** Searching these as they are stored would miss their text without a word. */
const UNSUPPORTED_SIGNATURES = {
  rar: /^Rar!\x1a\x07(\0|\x01\0)/,
  cab: /^MSCF\0{4}/,
  ace: /^[^]{4}\0[^]{2}\*\*ACE\*\*/,
  arj: /^\x60\xea[^][\0-\x0a][\x1e-\x40][^]{5}\x02/,
  bzip3: /^BZ3v1[^]{3}[\0-\x1f]/,
  lha: /^[^]{2}-l(h[0-7d]|z[45s])-[^]{13}[\0-\x03]/,
  lrzip: /^LRZI\0/,
  lzop: /^\x89LZO\0\r\n\x1a\n/,
  snappy: /^\xff\x06\0\0sNaPpY/,
  squashfs: /^hsqs[^]{24}[\x01-\x04]\0/,
  wim: /^MSWIM\0{3}/,
  xar: /^xar!\0/,
  zpaq: /^7kSt\xa01\x83\xd3/,
};

function unsupportedFormat([name, signature]: [string, RegExp]): Archive {
  return { kind: 'archive', name, signature, load: () => Promise.reject(unsupported(`the ${name} format`)) };
}

const TEXT_CPIO = /^(070707[0-7]{70}|07070[12][\da-fA-F]{104})[^\0]+\0/;

const BUNDLES: readonly Archive[] = [
  {
    kind: 'bundle',
    name: 'tar',
    signature: { test: (head) => head.includes('\0') && isTarHeader(Buffer.from(head, 'latin1')) },
    load: async () => (await import('../archives/tar.js')).tarMembers,
  },
  {
    kind: 'bundle',
    name: 'cpio',
    signature: { test: (head) => TEXT_CPIO.test(head) || isBinaryCpio(head) },
    load: async () => (await import('../archives/cpio.js')).cpioMembers,
  },
  { kind: 'bundle', name: 'ar', signature: /^!<arch>\n(?!debian-binary)/, load: loadAr },
];

/** Tar comes first: it starts with a member's name, which may look like anything. */
const FORMATS: readonly Format[] = [
  ...BUNDLES,
  ZIP,
  {
    kind: 'archive',
    name: '7z',
    signature: /^7z\xbc\xaf\x27\x1c/,
    load: async () => (await import('../archives/seven-zip.js')).sevenZipMembers,
  },
  { kind: 'wrapper', name: 'deb', signature: /^!<arch>\ndebian-binary/, load: loadAr },
  {
    kind: 'archive',
    name: 'rpm',
    signature: /^\xed\xab\xee\xdb/,
    load: async () => (await import('../archives/rpm.js')).rpmMembers,
  },
  ...Object.entries(UNSUPPORTED_SIGNATURES).map(unsupportedFormat),
  ...Object.values(COMPRESSIONS),
];

/** The lzma format has no magic number, but nearly every such file starts with the default settings and no size. */
const USUAL_LZMA_HEADER = /^\x5d\0\0[^]{2}\xff{8}\0/;

export function recognise(name: string, head: Buffer): Format | undefined {
  const start = head.toString('latin1', 0, SIGNATURE_BYTES);
  if (USUAL_LZMA_HEADER.test(start)) return COMPRESSIONS.lzma;
  return FORMATS.find(
    (format) => format.signature?.test(start) ?? (start !== '' && 'suffix' in format && format.suffix.test(name)),
  );
}

export function recogniseBundle(head: Buffer): Archive | undefined {
  const start = head.toString('latin1', 0, SIGNATURE_BYTES);
  return BUNDLES.find(({ signature }) => signature.test(start));
}

/** Its magic number has only two bytes, so the name that follows must also have the length that the header gives. */
function isBinaryCpio(head: string): boolean {
  const [, little, big, name] = /^(?:\xc7\x71[^]{18}([^])\0|\x71\xc7[^]{18}\0([^]))[^]{4}([^\0]+\0)/.exec(head) ?? [];
  return name !== undefined && name.length === (little ?? big).charCodeAt(0);
}
