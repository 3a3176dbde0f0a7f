// Recognises compressed files and archives. A compression format (in `codecs/`) turns a `ByteStream` into chunks. An
// archive format (in `archives/`) turns one into a series of members. `unpacker.ts` applies them layer by layer.
import { isTarHeader } from '../archives/tar-block.js';
import { COMPRESSIONS } from './compressions.js';
import { unsupported } from './errors.js';
import { type Archive, type Format, type ListMembers, SIGNATURE_BYTES } from './format.js';

export const ZIP: Archive = {
  kind: 'archive',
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
  return { kind: 'archive', signature, load: () => Promise.reject(unsupported(`the ${name} format`)) };
}

const TEXT_CPIO = /^(070707[0-7]{70}|07070[12][\da-fA-F]{104})[^\0]+\0/;

const BUNDLES: readonly Archive[] = [
  {
    kind: 'bundle',
    signature: { test: (head) => head.includes('\0') && isTarHeader(Buffer.from(head, 'latin1')) },
    load: async () => (await import('../archives/tar.js')).tarMembers,
  },
  {
    kind: 'bundle',
    signature: { test: (head) => TEXT_CPIO.test(head) || isBinaryCpio(head) },
    load: async () => (await import('../archives/cpio.js')).cpioMembers,
  },
  { kind: 'bundle', signature: /^!<arch>\n(?!debian-binary)/, load: loadAr },
];

/** Tar comes first: it starts with a member's name, which may look like anything. */
const FORMATS: readonly Format[] = [
  ...BUNDLES,
  ZIP,
  {
    kind: 'archive',
    signature: /^7z\xbc\xaf\x27\x1c/,
    load: async () => (await import('../archives/seven-zip.js')).sevenZipMembers,
  },
  { kind: 'wrapper', signature: /^!<arch>\ndebian-binary/, load: loadAr },
  {
    kind: 'archive',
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
