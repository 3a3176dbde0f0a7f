// Sparse tar members, which store only the runs of a file that hold data. GNU tar has written their map in four ways:
// in the header, in pax records (versions 0.0 and 0.1), and at the start of the content (1.0).
import type { ByteStream } from '../unpack/byte-stream.js';
import { corrupt, tooLarge } from '../unpack/errors.js';
import { TAR_BLOCK_BYTES } from './tar-block.js';

const MAX_MAP_BYTES = 16 << 20;
/** A tiny archive can claim terabytes of zeros. Once a member has given this many, each further hole is cut short. */
const MAX_HOLES_BYTES = 64 << 20;
const ZEROS = Buffer.alloc(64 << 10);
const GNU_NUMBER_BYTES = 12;

export interface SparseMap {
  /** The offset and the length of each run, in turn. Undefined if the content starts with them. */
  readonly numbers: readonly number[] | undefined;
  /** The file's size with its holes. */
  readonly fullSize: number;
}

/** Reads the map in a header block of type `S`, and in the blocks that continue it. */
export async function readGnuSparseMap(header: Buffer, input: ByteStream): Promise<SparseMap> {
  const [fullSize] = gnuNumbers(header.subarray(483, 495));
  const numbers = gnuNumbers(header.subarray(386, 482));
  const limit = input.position + MAX_MAP_BYTES;
  for (let continues = header[482] !== 0; continues;) {
    if (input.position > limit) throw tooLarge('the map of a sparse file', MAX_MAP_BYTES);
    const block = await input.read(TAR_BLOCK_BYTES);
    numbers.push(...gnuNumbers(block.subarray(0, 504)));
    continues = block[504] !== 0;
  }
  return { numbers, fullSize };
}

/** Each is octal, or binary after a first byte of 0x80. An empty field ends the list. */
function gnuNumbers(fields: Buffer): number[] {
  const numbers: number[] = [];
  for (let at = 0; at < fields.length && fields[at] !== 0; at += GNU_NUMBER_BYTES) {
    const field = fields.subarray(at, at + GNU_NUMBER_BYTES);
    numbers.push(field[0] === 0x80 ? Number(field.readBigUInt64BE(4)) : parseInt(field.toString('latin1'), 8));
  }
  return numbers;
}

/** `records` is the text of the pax records, where version 0.0 repeats two keys. Undefined for an ordinary file. */
export function paxSparseMap(
  pax: Readonly<Record<string, string | undefined>>,
  records: string,
): SparseMap | undefined {
  const size = pax['GNU.sparse.realsize'] ?? pax['GNU.sparse.size'];
  if (size === undefined) return undefined;
  if (pax['GNU.sparse.major'] === '1') return { numbers: undefined, fullSize: Number(size) };
  const repeated = [...records.matchAll(/ GNU\.sparse\.(?:offset|numbytes)=(\d+)\n/g)].map((match) => match[1]);
  return { numbers: (pax['GNU.sparse.map']?.split(',') ?? repeated).map(Number), fullSize: Number(size) };
}

/** The file's bytes, with zeros for its holes. `storedSize` is how much of `input` belongs to the member. */
export async function* expandSparse(input: ByteStream, storedSize: number, map: SparseMap): AsyncGenerator<Buffer> {
  const end = input.position + storedSize;
  const numbers = map.numbers ?? (await readLeadingMap(input, end));
  let zerosLeft = MAX_HOLES_BYTES;
  let position = 0;
  function* holeUntil(offset: number): Generator<Buffer> {
    const length = Math.min(offset - position, Math.max(zerosLeft, 1));
    zerosLeft -= length;
    for (let left = length; left > 0; left -= ZEROS.length) yield ZEROS.subarray(0, left);
  }
  for (let at = 0; at + 1 < numbers.length; at += 2) {
    const [offset, length] = numbers.slice(at, at + 2);
    if (length === 0) continue;
    if (!(offset >= position && length > 0 && input.position + length <= end)) throw badMap();
    yield* holeUntil(offset);
    yield* input.take(length);
    position = offset + length;
  }
  if (input.position < end) throw badMap();
  yield* holeUntil(map.fullSize);
}

/** Lines of decimal numbers, padded to whole blocks. The first counts the runs. */
async function readLeadingMap(input: ByteStream, end: number): Promise<number[]> {
  const limit = input.position + MAX_MAP_BYTES;
  const numbers: number[] = [];
  for (let rest = ''; numbers.length === 0 || numbers.length <= 2 * numbers[0];) {
    if (input.position > limit) throw tooLarge('the map of a sparse file', MAX_MAP_BYTES);
    if (input.position + TAR_BLOCK_BYTES > end || rest.length > TAR_BLOCK_BYTES) throw badMap();
    const lines = (rest + (await input.read(TAR_BLOCK_BYTES)).toString('latin1')).split('\n');
    rest = lines.pop() ?? '';
    numbers.push(...lines.map(Number));
  }
  return numbers.slice(1, 1 + 2 * numbers[0]);
}

function badMap(): Error {
  return corrupt('tar', 'bad map of a sparse file');
}
