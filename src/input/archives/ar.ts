// The `ar` format of static libraries and Debian packages. Each member has a header of 60 characters, and is padded to
// an even length. GNU keeps long names in a member called `//`. BSD puts a long name at the start of the content.
import { stringOf } from '../../base/os-string.js';
import { LF } from '../../base/utf8.js';
import type { ByteStream } from '../unpack/byte-stream.js';
import { corrupt, tooLarge } from '../unpack/errors.js';
import type { Member } from '../unpack/format.js';

const MAGIC = '!<arch>\n';
const HEADER = /^(?<field>[^]{16})[^]{32}(?=[\d ]{10}`\n$) *(?<size>\d+)/;
const HEADER_BYTES = 60;
const MAX_NAMES_BYTES = 16 << 20;
const MAX_NAME_LENGTH = 4096;
const SYMBOL_TABLE = /^(\/|\/SYM64\/|\/<\w+>\/|__\.SYMDEF.*)$/;

export async function* arMembers(input: ByteStream): AsyncGenerator<Member> {
  await input.read(MAGIC.length);
  let longNames = '';
  while (await skipPadding(input)) {
    const header = HEADER.exec((await input.read(HEADER_BYTES)).toString('latin1'))?.groups;
    if (header === undefined) throw corrupt('ar', 'bad header');
    const field = header.field.trimEnd();
    const end = input.position + Number(header.size);
    if (field === '//') {
      if (end - input.position > MAX_NAMES_BYTES) throw tooLarge('the table of names', MAX_NAMES_BYTES);
      longNames = (await input.read(end - input.position)).toString('latin1');
      continue;
    }
    const name = await readName(input, field, longNames);
    const size = end - input.position;
    if (size < 0) throw corrupt('ar', 'bad header');
    if (!SYMBOL_TABLE.test(name)) {
      const content = input.takeIfBuffered(size) ?? input.take(size);
      yield { name: stringOf(Buffer.from(name.replace(/\/$/, ''), 'latin1')), size, content };
    }
    await input.skipTo(end);
  }
}

/** Moves past the padding, and says whether a header follows. */
async function skipPadding(input: ByteStream): Promise<boolean> {
  if ((await input.peek(1))[0] === LF) input.consume(1);
  return input.skipPadding();
}

async function readName(input: ByteStream, field: string, longNames: string): Promise<string> {
  const [, prefix, digits] = /^(#1\/|\/)(\d+)$/.exec(field) ?? [];
  if (prefix === undefined) return field;
  const number = Number(digits);
  if (prefix === '/' ? number >= longNames.length : number > MAX_NAME_LENGTH) throw corrupt('ar', 'bad header');
  const text =
    prefix === '/' ? longNames.slice(number, number + MAX_NAME_LENGTH) : (await input.read(number)).toString('latin1');
  return text.split(/[\n\0]/, 1)[0];
}
