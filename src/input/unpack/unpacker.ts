import { NameDecoder } from '../archives/member-names.js';
import { hasZipInside, mayHaveZipInside, PREFIX_SEARCH_BYTES } from '../archives/zip-locate.js';
import { headTestFor, type ReaderContext } from '../context.js';
import { CHUNK_BYTES, SHARED_THREAD_CHUNK_BYTES } from '../descriptor.js';
import { mayGoOnAfterPause, type MemberChoice } from '../hooks.js';
import { type OpenInput, readRange, type SeekableInput } from '../input.js';
import type { Receiver } from '../receiver.js';
import { type InputFile, isStored } from '../spec.js';
import { ByteStream } from './byte-stream.js';
import { compressionNamedBy, COMPRESSIONS } from './compressions.js';
import { type Converter, type ConverterChooser, createConverterChooser } from './converters.js';
import {
  type Archive,
  type Compression,
  type Format,
  type Item,
  type ItemInfo,
  MAGIC_BYTES,
  type Member,
  SIGNATURE_BYTES,
} from './format.js';
import { PREFIXED_ZIP, recognise, recogniseBundle, ZIP } from './formats.js';
import { peekHead, streamOf } from './input-stream.js';
import { fileAccess, storedAccessTo } from './random-access.js';

type ZipDivider = typeof import('../archives/zip.js').divideZip;

/** Feeds one input to a receiver. Returns undefined if it has finished already. */
type Reading = (receiver: Receiver) => Promise<void> | undefined;

const NOTHING: Buffer = Buffer.alloc(0);

export async function createUnpacker(context: ReaderContext): Promise<Unpacker> {
  const zip = context.spec.archiveDepth > 0 ? await import('../archives/zip.js') : undefined;
  return new Unpacker(context, await createConverterChooser(context), zip?.divideZip);
}

/**
 * Reads what is not searched as it is stored. It undoes one layer at a time (a filter, compression or an
 * archive), and passes the innermost bytes to the decoder. Everything streams, and nothing goes to disk.
 */
export class Unpacker {
  readonly #context: ReaderContext;
  readonly #converterFor: ConverterChooser;
  readonly #divideZip: ZipDivider | undefined;
  readonly #levels: number;
  /** How much of an item must be seen to know what to do with it. */
  readonly #headBytes: number;
  /** The most that is searched between two pauses. */
  readonly #chunkBytes: number;
  /** An error in a member is thrown again when the rest of its archive is read, and must be reported once. */
  #lastError: unknown;
  #smallFile: Buffer | undefined;

  constructor(context: ReaderContext, converterFor: ConverterChooser, divideZip: ZipDivider | undefined) {
    const { spec, magic } = context;
    this.#context = context;
    this.#converterFor = converterFor;
    this.#divideZip = divideZip;
    this.#chunkBytes = context.hooks.pause ? SHARED_THREAD_CHUNK_BYTES : Infinity;
    this.#levels = spec.archiveDepth || (spec.decompress ? 1 : 0);
    this.#headBytes = magic || spec.magicLabels.length > 0 ? MAGIC_BYTES : this.#levels > 0 ? SIGNATURE_BYTES : 0;
  }

  /** Undefined if the input needs only plain reading. This consumes none of it. */
  readingOf(file: InputFile, input: OpenInput): Reading | undefined {
    const info = this.#infoOf(file, input);
    const asStream: Reading = (receiver) => this.read(file, input, receiver);
    if (input.access !== 'seekable') return this.#headBytes > 0 || !this.#isPlain(info, NOTHING) ? asStream : undefined;
    const head = readRange(input, 0, this.#headBytes);
    const format = this.#formatOf(info, head);
    if (this.#converterFor(info.name, head, format !== undefined)) return asStream;
    if (format?.kind === 'compression' && !this.#context.magic)
      return (receiver) => {
        const content = this.#unpackSmallFile(input, format);
        return content ? this.#searchContent(infoInside(info, format), content, receiver, {}) : asStream(receiver);
      };
    const hasZip = (): boolean =>
      this.#mayHaveZipInside(info, head, true) && hasZipInside(info.name, head, fileAccess(input));
    return format !== undefined || hasZip() ? asStream : undefined;
  }

  /** See `Reader.split`. */
  split(file: InputFile, input: SeekableInput, partBytes: number): InputFile[] | undefined {
    const info = this.#infoOf(file, input);
    const head = readRange(input, 0, this.#headBytes);
    if (!isStored(file) || this.#formatOf(info, head) !== ZIP) return undefined;
    if (this.#converterFor(info.name, head, true)) return undefined;
    const parts = this.#divideZip?.(fileAccess(input), new NameDecoder(this.#context.spec), partBytes);
    return parts?.map((part) => ({ ...file, part }));
  }

  async read(file: InputFile, input: OpenInput, receiver: Receiver): Promise<void> {
    const stream = streamOf(input, this.#context.hooks);
    return this.#search({ ...this.#infoOf(file, input), stream, origin: { file, input } }, receiver);
  }

  #infoOf({ needsMagic }: InputFile, { name }: OpenInput): ItemInfo {
    return { path: name, members: [], name, needsMagic, levels: this.#levels, cameFrom: 'file' };
  }

  /** For a small file, the promises of a stream would cost more than the unpacking. */
  #unpackSmallFile(input: SeekableInput, format: Compression): Buffer | undefined {
    if (format.unpackWhole === undefined) return undefined;
    const buffer = (this.#smallFile ??= Buffer.allocUnsafe(CHUNK_BYTES));
    const length = input.read(buffer, 0, CHUNK_BYTES, 0);
    return length < CHUNK_BYTES ? format.unpackWhole(buffer.subarray(0, length)) : undefined;
  }

  async #search(item: Item, receiver: Receiver): Promise<void> {
    try {
      let head = this.#headBytes > 0 ? await peekHead(item.stream, this.#headBytes) : NOTHING;
      let format = this.#formatOf(item, head);
      if (format === undefined && this.#mayHaveZipInside(item, head, item.origin?.input.access === 'seekable')) {
        const file = storedAccessTo(item);
        if (file === undefined) head = await peekHead(item.stream, PREFIX_SEARCH_BYTES);
        if (hasZipInside(item.name, head, file)) format = PREFIXED_ZIP;
      }
      const mayConvert = item.cameFrom !== 'converter';
      const converter = mayConvert && this.#converterFor(item.name, head, format !== undefined);
      if (converter) await this.#convert(item, head, converter, receiver);
      else if (format === undefined) await this.#searchStream(item, receiver);
      else if (format.kind === 'compression') await this.#decompress(item, head, format, receiver);
      else if (this.#passesMagic(item, head)) await this.#open(item, format, receiver);
    } catch (error) {
      this.#report(item, error);
    } finally {
      await item.stream.close();
    }
  }

  #isPlain(info: ItemInfo, head: Buffer): boolean {
    return (this.#formatOf(info, head) ?? this.#converterFor(info.name, head, false)) === undefined;
  }

  #mayHaveZipInside({ name, levels }: ItemInfo, head: Buffer, isSeekable: boolean): boolean {
    const opensArchives = levels > 0 && this.#context.spec.archiveDepth > 0;
    return opensArchives && mayHaveZipInside(name, head.subarray(0, SIGNATURE_BYTES), isSeekable);
  }

  #formatOf({ name, levels, cameFrom }: ItemInfo, head: Buffer): Format | undefined {
    const { archiveDepth, decompress } = this.#context.spec;
    if (levels === 0) return archiveDepth > 0 && cameFrom === 'compression' ? recogniseBundle(head) : undefined;
    if (archiveDepth === 0 && decompress === 'any-suffix') return compressionNamedBy(name);
    const format = recognise(name, head);
    if (archiveDepth > 0) return format;
    const isNamed = (format === COMPRESSIONS.gzip || format === COMPRESSIONS.bzip2) && format.suffix.test(name);
    return format?.kind === 'compression' && (decompress === 'content' || isNamed) ? format : undefined;
  }

  async #convert(item: Item, head: Buffer, converter: Converter, receiver: Receiver): Promise<void> {
    if (!this.#passesMagic(item, head)) return;
    const output = await converter(item);
    const stream = output ? new ByteStream(output.chunks, item.stream.isLive) : item.stream;
    const converted = output && { places: output.places, size: undefined, origin: undefined };
    await this.#search({ ...item, ...converted, stream, needsMagic: false, cameFrom: 'converter' }, receiver);
  }

  async #decompress(item: Item, head: Buffer, format: Compression, receiver: Receiver): Promise<void> {
    // The magic bytes that -M asks for may be inside.
    const passesMagic = this.#passesMagic(item, head);
    if (!passesMagic && !item.needsMagic) return;
    const content = (await format.load())(item.stream);
    await this.#searchContent(infoInside(item, format, !passesMagic), content, receiver, {
      isLive: item.stream.isLive,
    });
  }

  async #open(archive: Item, format: Archive, receiver: Receiver): Promise<void> {
    const { spec, hooks } = this.#context;
    const { path, origin } = archive;
    const levels = archive.levels - levelsTaken(format, archive);
    const cameFrom = format.kind === 'archive' ? 'compression' : format.kind;
    const file = storedAccessTo(archive);
    const names = new NameDecoder(this.#context.spec);
    const archives = [path, ...archive.members];
    const select = (name: string): MemberChoice =>
      hooks.selectMember?.(name, archives) ?? (spec.magic.include.length > 0 ? 'if-magic' : 'yes');
    const context = { file, part: origin?.file.part, names, wants: (name: string) => select(name) !== 'no' };
    for await (const { name: stored, size, content } of (await format.load())(archive.stream, context)) {
      if (!(await mayGoOnAfterPause(hooks))) return;
      names.sample(stored ?? '');
      const name = names.decode(stored ?? '');
      const choice = select(name);
      if (choice === 'no') continue;
      const members = stored === undefined ? archive.members : [...archive.members, name];
      const info: ItemInfo = { path, members, name, needsMagic: choice === 'if-magic', levels, cameFrom };
      await this.#searchContent(info, content, receiver, { size });
    }
  }

  /** Plain text that is wholly in memory needs no stream. */
  #searchContent(
    info: ItemInfo,
    content: Member['content'],
    receiver: Receiver,
    { size, isLive }: { size?: number; isLive?: boolean },
  ): Promise<void> | undefined {
    const isWhole = Buffer.isBuffer(content);
    const isPlain = isWhole && this.#isPlain(info, content) && !this.#mayHaveZipInside(info, content, false);
    if (isPlain && content.length <= this.#chunkBytes) return this.#searchBuffer(info, content, receiver);
    return this.#search({ ...info, size, stream: new ByteStream(isWhole ? [content] : content, isLive) }, receiver);
  }

  async #searchStream(item: Item, receiver: Receiver): Promise<void> {
    const { decoder, hooks } = this.#context;
    const { stream } = item;
    this.#openSource(item, receiver);
    for (let bytes = await stream.peek(1); bytes.length > 0; bytes = await stream.peek(1)) {
      const chunk = bytes.subarray(0, this.#chunkBytes);
      stream.consume(chunk.length);
      // After the last chunk the stream is still asked for more, which is when it verifies its checksum.
      if (stream.position === item.size) decoder.push(chunk, 'end');
      else if (!decoder.push(chunk, stream.isLive ? 'pause' : 'more')) break;
      if (!(await mayGoOnAfterPause(hooks))) break;
      if (stream.isLive) hooks.beforeWait?.();
    }
    decoder.close();
  }

  #searchBuffer(info: ItemInfo, content: Buffer, receiver: Receiver): undefined {
    const { decoder } = this.#context;
    try {
      this.#openSource(info, receiver);
      decoder.push(content, 'end');
      decoder.close();
    } catch (error) {
      this.#report(info, error);
    }
  }

  #openSource({ path, members, needsMagic, origin, places }: ItemInfo, receiver: Receiver): void {
    const source = { path, members, binary: false, converted: origin === undefined, places };
    this.#context.decoder.open(receiver, source, headTestFor(this.#context, needsMagic));
  }

  #passesMagic(info: ItemInfo, head: Buffer): boolean {
    return headTestFor(this.#context, info.needsMagic)?.(head, head) !== false;
  }

  #report(info: ItemInfo, error: unknown): void {
    this.#context.decoder.fail(info, error, error !== this.#lastError);
    this.#lastError = error;
  }
}

function infoInside({ path, members, name, levels }: ItemInfo, { suffix }: Compression, needsMagic = false): ItemInfo {
  return { path, members, name: name.replace(suffix, ''), needsMagic, levels: levels - 1, cameFrom: 'compression' };
}

/** How many levels of --zmax opening the archive takes. A wrapper right inside another takes one, to bound the nesting. */
function levelsTaken({ kind }: Archive, { cameFrom }: ItemInfo): number {
  if (kind === 'bundle') return cameFrom === 'compression' ? 0 : 1;
  return kind === 'wrapper' && cameFrom !== 'wrapper' ? 0 : 1;
}
