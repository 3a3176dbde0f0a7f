// Cpio, binary and in three text forms. A member is a header of numbers, its name and its content. In `odc` the numbers
// are octal; in `newc` and `crc` they are hexadecimal, and the name and the content are each padded to four bytes.
import { stringOf } from '../../base/os-string.js';
import type { ByteStream } from '../unpack/byte-stream.js';
import { corrupt } from '../unpack/errors.js';
import type { Member } from '../unpack/format.js';

interface Header {
  readonly mode: number;
  readonly nameSize: number;
  readonly size: number;
  readonly sum: number | undefined;
  readonly alignment: number;
}

/** `fields` matches a header after its magic number, and captures the numbers that matter. */
const ODC = {
  fields: /^[0-7]{12}(?<mode>[0-7]{6})[0-7]{35}(?<nameSize>[0-7]{6})(?<size>[0-7]{11})$/,
  length: 70,
  radix: 8,
  alignment: 1,
};
const NEWC = {
  fields: /^(?=[\da-f]*$).{8}(?<mode>.{8}).{32}(?<size>.{8}).{32}(?<nameSize>.{8})(?<sum>.{8})$/i,
  length: 104,
  radix: 16,
  alignment: 4,
};
const MAGIC_WITH_SUM = '070702';
const LAYOUTS = new Map([
  ['070707', ODC],
  ['070701', NEWC],
  [MAGIC_WITH_SUM, NEWC],
]);

const BINARY_HEADER_BYTES = 26;
const LAST_NAME = 'TRAILER!!!';
const MAX_NAME_LENGTH = 64 << 10;
const FILE_TYPE_MASK = 0o170000;
const REGULAR_FILE = 0o100000;

/** Several archives may follow one another, as in an initramfs. */
export async function* cpioMembers(input: ByteStream): AsyncGenerator<Member> {
  do yield* readArchive(input);
  while (await input.skipPadding());
}

async function* readArchive(input: ByteStream): AsyncGenerator<Member> {
  const start = input.position;
  for (;;) {
    const { mode, nameSize, size, sum, alignment } = await readHeader(input);
    if (nameSize > MAX_NAME_LENGTH) throw corrupt('cpio', 'bad header');
    const aligned = (position: number): number => position + ((start - position) & (alignment - 1));

    const name = stringOf((await input.read(nameSize)).subarray(0, -1));
    if (name === LAST_NAME) return;
    await input.skipTo(aligned(input.position));
    const end = aligned(input.position + size);
    if ((mode & FILE_TYPE_MASK) === REGULAR_FILE) {
      const content =
        sum !== undefined ? takeSummed(input, size, sum) : (input.takeIfBuffered(size) ?? input.take(size));
      yield { name, size, content };
    }
    await input.skipTo(end);
  }
}

async function readHeader(input: ByteStream): Promise<Header> {
  const magic = (await input.peek(MAGIC_WITH_SUM.length)).toString('latin1', 0, MAGIC_WITH_SUM.length);
  if (/^(\xc7\x71|\x71\xc7)/.test(magic)) return parseBinaryHeader(await input.read(BINARY_HEADER_BYTES));
  await input.read(MAGIC_WITH_SUM.length);
  const layout = LAYOUTS.get(magic);
  const fields = layout?.fields.exec((await input.read(layout.length)).toString('latin1'))?.groups;
  if (layout === undefined || fields === undefined) throw corrupt('cpio', 'bad header');
  const [mode, nameSize, size, sum] = ['mode', 'nameSize', 'size', 'sum'].map((key) =>
    parseInt(fields[key], layout.radix),
  );
  return { mode, nameSize, size, sum: magic === MAGIC_WITH_SUM ? sum : undefined, alignment: layout.alignment };
}

/** Words of 16 bits, in the byte order of the machine that wrote them. */
function parseBinaryHeader(header: Buffer): Header {
  const word = (at: number): number => (header[0] === 0xc7 ? header.readUInt16LE(at) : header.readUInt16BE(at));
  return { mode: word(6), nameSize: word(20), size: 0x10000 * word(22) + word(24), sum: undefined, alignment: 2 };
}

/** The checksum of the `crc` form is a plain sum of the bytes. */
async function* takeSummed(input: ByteStream, size: number, expected: number): AsyncGenerator<Buffer> {
  let sum = 0;
  for await (const chunk of input.take(size)) {
    for (let at = 0, end = chunk.length; at < end; at++) sum = (sum + chunk[at]) | 0;
    yield chunk;
  }
  if (sum >>> 0 !== expected) throw corrupt('cpio', 'wrong checksum');
}
