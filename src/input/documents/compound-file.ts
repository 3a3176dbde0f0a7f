// Microsoft's compound file (MS-CFB), the container of the old Office formats: a small file system whose streams are
// chains of sectors. Short streams lie in "mini sectors", inside the stream of the root entry.
import { corrupt, tooLarge } from '../unpack/errors.js';
import { readExactly, type RandomAccess } from '../unpack/random-access.js';

const MAX_STREAM_BYTES = 512 << 20;
const HEADER_BYTES = 512;
const HEADER_TABLE_AT = 76;
const ENTRY_BYTES = 128;
const MINI_SECTOR_BYTES = 64;
const MINI_STREAM_CUTOFF = 4096;

interface Sectors {
  /** For each sector, the next in its chain as 32 bits. A negative number ends the chain. */
  readonly table: Buffer;
  read(sector: number): Buffer;
}

/** The first of the named streams that the root folder has. Names are in lower case. */
export function readCompoundStream(file: RandomAccess, names: readonly string[]): Buffer | undefined {
  if (file.size > MAX_STREAM_BYTES) throw tooLarge('the document', MAX_STREAM_BYTES);
  const header = Buffer.from(readExactly(file, 0, HEADER_BYTES));
  const sectors = readSectorTable(file, header);
  const directory = readChain(sectors, header.readInt32LE(48));
  const entries = rootEntries(directory);
  const entry = names.map((name) => entries.get(name)).find(Boolean);
  if (entry === undefined) return undefined;
  const size = entry.readUInt32LE(120);
  const stream = readChain(
    size < MINI_STREAM_CUTOFF ? miniSectors(sectors, header, directory) : sectors,
    startOf(entry),
  );
  return stream.subarray(0, size);
}

function readSectorTable(file: RandomAccess, header: Buffer): Sectors {
  const bytesEach = 2 ** header.readUInt16LE(30);
  if (bytesEach !== 512 && bytesEach !== 4096) throw corrupt('xls', 'bad header');
  const read = (sector: number): Buffer => Buffer.from(file.read((sector + 1) * bytesEach, bytesEach));
  const count = Math.min(header.readUInt32LE(44), Math.ceil(file.size / bytesEach / (bytesEach / 4)) + 1);
  // The header lists the first sectors of the table. Each further list ends with the sector of the next list.
  const listed = wordsOf(header.subarray(HEADER_TABLE_AT));
  for (let next = header.readInt32LE(68); next >= 0 && listed.length < count;) {
    const words = wordsOf(readExactly(file, (next + 1) * bytesEach, bytesEach));
    next = words.pop() ?? -1;
    listed.push(...words);
  }
  const tableSectors = listed.slice(0, count).filter((sector) => sector >= 0);
  return { table: Buffer.concat(tableSectors.map(read)), read };
}

function miniSectors(sectors: Sectors, header: Buffer, directory: Buffer): Sectors {
  const bytes = readChain(sectors, startOf(directory));
  return {
    table: readChain(sectors, header.readInt32LE(60)),
    read: (sector) => bytes.subarray(sector * MINI_SECTOR_BYTES, (sector + 1) * MINI_SECTOR_BYTES),
  };
}

function readChain({ table, read }: Sectors, first: number): Buffer {
  const pieces = new Map<number, Buffer>();
  for (let sector = first; sector >= 0; sector = table.readInt32LE(4 * sector)) {
    if (4 * sector + 4 > table.length || pieces.has(sector)) throw corrupt('xls', 'a chain of sectors is broken');
    pieces.set(sector, read(sector));
  }
  return Buffer.concat([...pieces.values()]);
}

/** A folder's entries form a binary tree. Those of other folders belong to embedded documents. */
function rootEntries(directory: Buffer): Map<string, Buffer> {
  if (directory.length < ENTRY_BYTES) throw corrupt('xls', 'its directory is cut off or damaged');
  const entries = new Map<string, Buffer>();
  // A set visits what is added during the loop, and nothing twice.
  const indexes = new Set([directory.readInt32LE(76)]);
  for (const index of indexes) {
    if (index < 0 || (index + 1) * ENTRY_BYTES > directory.length) continue;
    const entry = directory.subarray(index * ENTRY_BYTES, (index + 1) * ENTRY_BYTES);
    entries.set(entry.toString('utf16le', 0, 64).split('\0')[0].toLowerCase(), entry);
    indexes.add(entry.readInt32LE(68)).add(entry.readInt32LE(72));
  }
  return entries;
}

function startOf(entry: Buffer): number {
  return entry.readInt32LE(116);
}

function wordsOf(bytes: Buffer): number[] {
  return Array.from({ length: bytes.length / 4 }, (_, index) => bytes.readInt32LE(4 * index));
}
