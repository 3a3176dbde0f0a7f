import { readAt } from '../descriptor.js';
import type { MemberChoice } from '../hooks.js';
import type { ReaderContext } from '../reader.js';
import type { Receiver } from '../receiver.js';
import { type InputFile, isStandardInput, isStored } from '../spec.js';
import type { HeadTest } from '../text/source-decoder.js';
import { ByteStream, type Chunks } from './byte-stream.js';
import { createConverters, type Converter, type Converters } from './converters.js';
import { callerStream, fileStream, peekHead, pipeStream } from './feeds.js';
import {
  COMPRESSIONS,
  recognise,
  recogniseBundle,
  SIGNATURE_BYTES,
  ZIP,
  type Archive,
  type Compression,
  type Format,
} from './formats.js';
import type { Item, Place } from './item.js';
import { fileAccess } from './random-access.js';

type ZipDivider = typeof import('../archives/zip.js').divideZip;

const NOTHING: Buffer = Buffer.alloc(0);

export async function createUnpacker(parts: ReaderContext): Promise<Unpacker> {
  const zip = parts.spec.archiveDepth > 0 ? await import('../archives/zip.js') : undefined;
  return new Unpacker(parts, await createConverters(parts), zip?.divideZip);
}

/**
 * Reads what is not searched as it is stored. It peels an item layer by layer, through filters, compression and
 * archives, and hands what is left to the intake. Everything streams, and nothing goes to disk.
 */
export class Unpacker {
  readonly #parts: ReaderContext;
  readonly #converters: Converters;
  readonly #divideZip: ZipDivider | undefined;
  readonly #levels: number;
  /** How much of an item must be seen to know what to do with it. */
  readonly #headBytes: number;
  /** A fault in a member comes up again when its archive is read on. */
  #lastFault: unknown;

  constructor(parts: ReaderContext, converters: Converters, divideZip: ZipDivider | undefined) {
    const { spec, magic } = parts;
    this.#parts = parts;
    this.#converters = converters;
    this.#divideZip = divideZip;
    this.#levels = spec.archiveDepth || (spec.decompress ? 1 : 0);
    this.#headBytes = Math.max(this.#levels > 0 ? SIGNATURE_BYTES : 0, converters.headBytes, magic?.headBytes ?? 0);
  }

  /** Whether the file needs more than plain reading, or may. This leaves the descriptor's position alone. */
  claims(file: InputFile, descriptor: number): boolean {
    const place = this.#placeOf(file);
    if (isStored(file)) return !this.#isPlain(place, readAt(descriptor, 0, this.#headBytes));
    return this.#headBytes > 0 || !this.#isPlain(place, NOTHING);
  }

  split(file: InputFile, descriptor: number, partBytes: number): InputFile[] | undefined {
    const place = this.#placeOf(file);
    const head = readAt(descriptor, 0, this.#headBytes);
    if (this.#formatOf(place, head) !== ZIP || this.#converters.choose(place.name, head, true)) return undefined;
    return this.#divideZip?.(fileAccess(descriptor), partBytes)?.map((part) => ({ ...file, part }));
  }

  async readFile(file: InputFile, descriptor: number, receiver: Receiver): Promise<void> {
    const origin = { path: file.path, descriptor, isStored: isStored(file), part: file.part };
    const stream = (origin.isStored ? fileStream : pipeStream)(descriptor, this.#parts.hooks);
    return this.#search({ ...this.#placeOf(file), stream, origin }, receiver);
  }

  async readStream(
    path: string,
    chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
    receiver: Receiver,
  ): Promise<void> {
    const place = this.#placeOf({ path, kind: 'stream', needsMagic: false });
    return this.#search({ ...place, stream: callerStream(chunks, this.#parts.hooks) }, receiver);
  }

  #placeOf(file: InputFile): Place {
    const path = isStandardInput(file) ? this.#parts.spec.label : file.path;
    return { path, members: [], name: path, needsMagic: file.needsMagic, levels: this.#levels, cameFrom: 'file' };
  }

  async #search(item: Item, receiver: Receiver): Promise<void> {
    try {
      const head = this.#headBytes > 0 ? await peekHead(item.stream, this.#headBytes) : NOTHING;
      const format = this.#formatOf(item, head);
      const mayConvert = item.cameFrom !== 'converter';
      const converter = mayConvert && this.#converters.choose(item.name, head, format !== undefined);
      if (converter) await this.#convert(item, head, converter, receiver);
      else if (format === undefined) await this.#pour(item, receiver);
      else if (format.kind === 'compression') await this.#decompress(item, head, format, receiver);
      else if (this.#passes(item, head)) await this.#open(item, format, receiver);
    } catch (error) {
      this.#report(item, error);
    } finally {
      await item.stream.close();
    }
  }

  #isPlain(place: Place, head: Buffer): boolean {
    return (this.#formatOf(place, head) ?? this.#converters.choose(place.name, head, false)) === undefined;
  }

  #formatOf({ name, levels, cameFrom }: Place, head: Buffer): Format | undefined {
    const { archiveDepth, decompress } = this.#parts.spec;
    if (levels === 0) return archiveDepth > 0 && cameFrom === 'compression' ? recogniseBundle(head) : undefined;
    const format = recognise(name, head);
    if (archiveDepth > 0) return format;
    const isNamed = (format === COMPRESSIONS.gzip || format === COMPRESSIONS.bzip2) && format.suffix.test(name);
    return format?.kind === 'compression' && (decompress === 'content' || isNamed) ? format : undefined;
  }

  async #convert(item: Item, head: Buffer, converter: Converter, receiver: Receiver): Promise<void> {
    if (!this.#passes(item, head)) return;
    const output = await converter(item);
    const source = output === undefined ? item : withContent(item, output);
    await this.#search({ ...source, needsMagic: false, cameFrom: 'converter' }, receiver);
  }

  async #decompress(item: Item, head: Buffer, format: Compression, receiver: Receiver): Promise<void> {
    // The magic bytes that -M asks for may be inside.
    const passes = this.#passes(item, head);
    if (!passes && !item.needsMagic) return;
    const content = withContent(item, (await format.load())(item.stream));
    const name = item.name.replace(format.suffix, '');
    const levels = item.levels - 1;
    await this.#search({ ...content, name, levels, needsMagic: !passes, cameFrom: 'compression' }, receiver);
  }

  async #open(archive: Item, format: Archive, receiver: Receiver): Promise<void> {
    const { path, origin } = archive;
    const isBundle = format.kind === 'bundle';
    const levels = archive.levels - (isBundle && archive.cameFrom === 'compression' ? 0 : 1);
    const cameFrom = isBundle ? 'bundle' : 'compression';
    const file = origin?.isStored ? fileAccess(origin.descriptor) : undefined;
    const context = { file, part: origin?.part, wants: (name: string) => this.#select(name) !== 'no' };
    for await (const { name, size, content } of (await format.load())(archive.stream, context)) {
      if (this.#parts.hooks.isCancelled?.()) return;
      const choice = this.#select(name);
      if (choice === 'no') continue;
      const members = [...archive.members, name];
      const place: Place = { path, members, name, needsMagic: choice === 'if-magic', levels, cameFrom };
      const isWhole = Buffer.isBuffer(content);
      if (isWhole && this.#isPlain(place, content)) this.#pourWhole(place, content, receiver);
      else await this.#search({ ...place, size, stream: new ByteStream(isWhole ? [content] : content) }, receiver);
    }
  }

  #select(name: string): MemberChoice {
    const { spec, hooks } = this.#parts;
    return hooks.selectMember?.(name) ?? (spec.magic.include.length > 0 ? 'if-magic' : 'yes');
  }

  async #pour(item: Item, receiver: Receiver): Promise<void> {
    const { intake, hooks } = this.#parts;
    const { path, members, stream } = item;
    const converted = item.cameFrom !== 'file' && item.origin === undefined;
    intake.open(receiver, { path, members, binary: false, converted }, this.#headTest(item));
    for (let chunk = await stream.peek(1); chunk.length > 0; chunk = await stream.peek(1)) {
      stream.consume(chunk.length);
      // After the last chunk the stream is still asked for more, which is when it verifies its checksum.
      if (stream.position === item.size) intake.push(chunk, 'end');
      else if (!intake.push(chunk, stream.isLive ? 'pause' : 'more') || hooks.isCancelled?.()) break;
      if (stream.isLive) hooks.beforeWait?.();
    }
    intake.close();
  }

  #pourWhole(place: Place, content: Buffer, receiver: Receiver): void {
    const { intake } = this.#parts;
    try {
      intake.open(
        receiver,
        { path: place.path, members: place.members, binary: false, converted: true },
        this.#headTest(place),
      );
      intake.push(content, 'end');
      intake.close();
    } catch (error) {
      this.#report(place, error);
    }
  }

  #headTest({ needsMagic }: Place): HeadTest | undefined {
    return needsMagic ? this.#parts.magic?.unnamed : this.#parts.magic?.named;
  }

  #passes(place: Place, head: Buffer): boolean {
    return this.#headTest(place)?.(head, head) !== false;
  }

  #report(place: Place, error: unknown): void {
    // Cancelling cuts the data short, which is no fault of the file's.
    const isNews = error !== this.#lastFault && !this.#parts.hooks.isCancelled?.();
    this.#parts.intake.fail(place, error, isNews);
    this.#lastFault = error;
  }
}

/** The item with other bytes, which are made from its own. */
function withContent(item: Item, chunks: Chunks): Item {
  return { ...item, stream: new ByteStream(chunks, item.stream.isLive), size: undefined, origin: undefined };
}
