// The table of compression formats. Each one's code is loaded when it is first needed.
import type * as Zlib from 'node:zlib';
import { loadPackage } from '../../package-files.js';
import type { Compression } from './format.js';

const MAX_WHOLE_BYTES = 2 << 20;

export const COMPRESSIONS = {
  gzip: {
    kind: 'compression',
    suffix: /\.gz$/i,
    signature: /^\x1f\x8b\x08/,
    load: async () => (await import('../codecs/gzip.js')).gunzip,
    unpackWhole: gunzipWhole,
  },
  compress: {
    kind: 'compression',
    suffix: /\.z$/i,
    signature: /^\x1f\x9d[\x09-\x10\x89-\x90]/,
    load: async () => (await import('../codecs/compress.js')).uncompress,
  },
  bzip2: {
    kind: 'compression',
    suffix: /\.(bz|bz2|bzip2)$/i,
    signature: /^BZh[1-9](1AY&SY|\x17rE8P\x90)/,
    load: async () => (await import('../codecs/bzip2.js')).bunzip2,
  },
  xz: {
    kind: 'compression',
    suffix: /\.xz$/i,
    signature: /^\xfd7zXZ\0/,
    load: async () => (await import('../codecs/xz.js')).unxz,
  },
  zstd: {
    kind: 'compression',
    suffix: /\.zstd?$/i,
    signature: /^(\x28\xb5\x2f\xfd|[\x50-\x5f]\x2a\x4d\x18[^]*\x28\xb5\x2f\xfd)/,
    load: async () => (await import('../codecs/zstd.js')).unzstd,
  },
  lz4: {
    kind: 'compression',
    suffix: /\.lz4$/i,
    signature: /^(\x04\x22|\x02\x21(?=\x4c)|[\x50-\x5f]\x2a\x4d\x18[^]*\x04\x22)[\x4c\x4d]\x18/,
    load: async () => (await import('../codecs/lz4.js')).unlz4,
  },
  lzip: {
    kind: 'compression',
    suffix: /\.lz$/i,
    signature: /^LZIP[\0\x01]/,
    load: async () => (await import('../codecs/lzma.js')).unlzip,
  },
  lzma: {
    kind: 'compression',
    suffix: /\.(lzma|tlz)$/i,
    load: async () => (await import('../codecs/lzma.js')).unlzma,
  },
  brotli: {
    kind: 'compression',
    suffix: /\.t?br$/i,
    load: async () => (await import('../codecs/zlib.js')).unbrotli,
  },
} satisfies Record<string, Compression>;

function gunzipWhole(bytes: Buffer): Buffer | undefined {
  try {
    // The file ends in the size of its text. With a spare byte, zlib needs only one buffer.
    const chunkSize = Math.max(bytes.readUInt32LE(bytes.length - 4) + 1, 1024);
    if (chunkSize > MAX_WHOLE_BYTES) return undefined;
    const options = { chunkSize, maxOutputLength: MAX_WHOLE_BYTES, info: true };
    const result: unknown = (loadPackage('node:zlib') as typeof Zlib).gunzipSync(bytes, options);
    const { buffer, engine } = result as { buffer: Buffer; engine: Zlib.Zlib };
    return engine.bytesWritten === bytes.length ? buffer : undefined;
  } catch {
    return undefined;
  }
}

// prettier-ignore
const BY_EXTENSION = new Map<string, Compression>([
  ['gz', COMPRESSIONS.gzip], ['tgz', COMPRESSIONS.gzip], ['bz2', COMPRESSIONS.bzip2], ['tbz2', COMPRESSIONS.bzip2],
  ['xz', COMPRESSIONS.xz], ['txz', COMPRESSIONS.xz], ['lz4', COMPRESSIONS.lz4], ['lzma', COMPRESSIONS.lzma],
  ['br', COMPRESSIONS.brotli], ['zst', COMPRESSIONS.zstd], ['zstd', COMPRESSIONS.zstd], ['Z', COMPRESSIONS.compress],
]);

/** Goes by the name alone, as ripgrep does. */
export function compressionNamedBy(name: string): Compression | undefined {
  return BY_EXTENSION.get(/\.(\w+)$/.exec(name)?.[1] ?? '');
}
