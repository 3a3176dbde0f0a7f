import { setImmediate } from 'node:timers/promises';
import { CHUNK_BYTES, readAt, readWaiting } from '../descriptor.js';
import type { ReaderParts } from '../reader.js';
import type { Receiver } from '../receiver.js';
import type { InputFile } from '../spec.js';
import { LINE_FEED } from '../text/detect.js';
import type { HeadTest } from '../text/intake.js';
import { ByteStream, type Chunks } from './byte-stream.js';
import { createConverters, type Converter, type Converters } from './converters.js';
import {
  COMPRESSIONS,
  recognise,
  SIGNATURE_BYTES,
  ZIP,
  type Archive,
  type Compression,
  type Format,
  type Members,
} from './formats.js';
import type { Item } from './item.js';
import { fileAccess, readFileChunks } from './random-access.js';
import type { ZipParts } from './zip-parts.js';

const NOTHING: Buffer = Buffer.alloc(0);

export async function createUnpacker(parts: ReaderParts): Promise<Unpacker> {
  const zipParts = parts.spec.archiveDepth > 0 ? new (await import('./zip-parts.js')).ZipParts() : undefined;
  return new Unpacker(parts, await createConverters(parts), zipParts);
}

/**
 * Reads what is not searched as it is stored. It peels an item layer by layer, through filters, compression and
 * archives, and hands what is left to the intake. Everything streams, and nothing goes to disk.
 */
export class Unpacker {
  readonly #parts: ReaderParts;
  readonly #converters: Converters;
  readonly #zipParts: ZipParts | undefined;
  readonly #levels: number;
  /** How much of an item must be seen to know what to do with it. */
  readonly #headBytes: number;
  /** A fault in a member comes up again when its archive is read on. */
  #lastFault: unknown;

  constructor(parts: ReaderParts, converters: Converters, zipParts: ZipParts | undefined) {
    const { spec, magic } = parts;
    this.#parts = parts;
    this.#converters = converters;
    this.#zipParts = zipParts;
    this.#levels = spec.archiveDepth || (spec.decompress ? 1 : 0);
    const formatBytes = this.#levels > 0 ? SIGNATURE_BYTES : 0;
    this.#headBytes = Math.max(formatBytes, converters.headBytes, magic?.headBytes ?? 0);
  }

  /** Whether the file needs more than plain reading, or may. This leaves the descriptor's position alone. */
  claims(file: InputFile, descriptor: number): boolean {
    const name = this.#pathOf(file);
    if (!isOnDisk(file)) return this.#headBytes > 0 || this.#converters.choose(name, NOTHING, false) !== undefined;
    if (file.part !== undefined) return true;
    const head = readAt(descriptor, 0, this.#headBytes);
    return (this.#converters.choose(name, head, false) ?? this.#formatOf(this.#top(name), head)) !== undefined;
  }

  split(file: InputFile, descriptor: number, partBytes: number): InputFile[] | undefined {
    const head = readAt(descriptor, 0, this.#headBytes);
    const isZip = this.#formatOf(this.#top(file.path), head) === ZIP;
    if (!isZip || this.#converters.choose(file.path, head, true) || !this.#passes(file, head)) return undefined;
    return this.#zipParts?.divide(descriptor, partBytes)?.map((part) => ({ ...file, part }));
  }

  async readFile(file: InputFile, descriptor: number, receiver: Receiver): Promise<void> {
    const origin = { path: file.path, descriptor, isOnDisk: isOnDisk(file) };
    const chunks = origin.isOnDisk ? readFileChunks(descriptor) : this.#readLive(descriptor);
    const stream = new ByteStream(this.#untilCancelled(chunks), !origin.isOnDisk);
    const item = { ...this.#top(this.#pathOf(file)), stream, origin, needsMagic: file.needsMagic };
    if (file.part === undefined || this.#zipParts === undefined) return this.#search(item, receiver);
    try {
      await this.#searchMembers(item, ZIP, this.#zipParts.members(descriptor, file.part), receiver);
    } catch (error) {
      this.#report(item, error);
    }
  }

  async readStream(
    path: string,
    chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
    receiver: Receiver,
  ): Promise<void> {
    return this.#search({ ...this.#top(path), stream: new ByteStream(this.#untilCancelled(chunks), true) }, receiver);
  }

  #pathOf(file: InputFile): string {
    return file.path === '-' ? this.#parts.spec.label : file.path;
  }

  #top(path: string): Omit<Item, 'stream'> {
    return { path, members: [], name: path, needsMagic: false, levels: this.#levels, cameFrom: 'file' };
  }

  async #search(item: Item, receiver: Receiver): Promise<void> {
    try {
      const head = await peekHead(item.stream, this.#headBytes);
      const format = this.#formatOf(item, head);
      const converter =
        item.cameFrom === 'converter' ? undefined : this.#converters.choose(item.name, head, format !== undefined);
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

  #formatOf({ name, levels, cameFrom }: Omit<Item, 'stream'>, head: Buffer): Format | undefined {
    const { archiveDepth, decompress } = this.#parts.spec;
    if (levels === 0 && cameFrom !== 'compression') return undefined;
    const format = recognise(name, head);
    if (archiveDepth > 0) return levels > 0 || format?.kind === 'bundle' ? format : undefined;
    if (levels === 0 || format?.kind !== 'compression') return undefined;
    const isNamed = (format === COMPRESSIONS.gzip || format === COMPRESSIONS.bzip2) && format.suffix.test(name);
    return decompress === 'content' || isNamed ? format : undefined;
  }

  async #convert(item: Item, head: Buffer, converter: Converter, receiver: Receiver): Promise<void> {
    if (!this.#passes(item, head)) return;
    const output = await converter(item);
    const passed = { ...item, needsMagic: false, cameFrom: 'converter' } as const;
    await this.#search(output ? { ...passed, ...derived(item, output) } : passed, receiver);
  }

  async #decompress(item: Item, head: Buffer, format: Compression, receiver: Receiver): Promise<void> {
    // The magic bytes that -M asks for may be inside.
    const passes = this.#passes(item, head);
    if (!passes && !item.needsMagic) return;
    const content = derived(item, (await format.load())(item.stream));
    const name = item.name.replace(format.suffix, '');
    const levels = item.levels - 1;
    await this.#search({ ...item, ...content, name, levels, needsMagic: !passes, cameFrom: 'compression' }, receiver);
  }

  async #open(item: Item, format: Archive, receiver: Receiver): Promise<void> {
    const file = item.origin?.isOnDisk ? fileAccess(item.origin.descriptor) : undefined;
    await this.#searchMembers(item, format, (await format.load())(item.stream, file), receiver);
  }

  async #searchMembers(archive: Item, format: Archive, members: Members, receiver: Receiver): Promise<void> {
    const { spec, hooks } = this.#parts;
    const isBundle = format.kind === 'bundle';
    const levels = archive.levels - (isBundle && archive.cameFrom === 'compression' ? 0 : 1);
    const cameFrom = isBundle ? 'bundle' : 'compression';
    for await (const member of members) {
      if (hooks.isCancelled?.()) return;
      const { name, size } = member;
      const choice = hooks.selectMember?.(name) ?? (spec.magic.include.length > 0 ? 'if-magic' : 'yes');
      if (choice === 'no') continue;
      const stream = new ByteStream(member.read());
      const needsMagic = choice === 'if-magic';
      const { path } = archive;
      await this.#search(
        { path, members: [...archive.members, name], name, stream, size, needsMagic, levels, cameFrom },
        receiver,
      );
    }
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

  #headTest({ needsMagic }: { needsMagic: boolean }): HeadTest | undefined {
    return needsMagic ? this.#parts.magic?.unnamed : this.#parts.magic?.named;
  }

  #passes(item: { needsMagic: boolean }, head: Buffer): boolean {
    return this.#headTest(item)?.(head, head) !== false;
  }

  #report(item: Item, error: unknown): void {
    // Cancelling cuts the data short, which is no fault of the file's.
    const isNews = error !== this.#lastFault && !this.#parts.hooks.isCancelled?.();
    this.#parts.intake.fail(item, error, isNews);
    this.#lastFault = error;
  }

  async *#untilCancelled(chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>): AsyncGenerator<Buffer> {
    for await (const chunk of chunks) {
      if (this.#parts.hooks.isCancelled?.()) return;
      yield Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length);
    }
  }

  async *#readLive(descriptor: number): AsyncGenerator<Buffer> {
    const { hooks } = this.#parts;
    const room = Buffer.allocUnsafe(CHUNK_BYTES);
    for (;;) {
      // The read blocks the thread, so the work in hand goes first.
      await setImmediate();
      hooks.beforeWait?.();
      const length = readWaiting(descriptor, room, 0, room.length, () => hooks.isCancelled?.() ?? false);
      if (length === 0) return;
      yield room.subarray(0, length);
    }
  }
}

function isOnDisk(file: InputFile): boolean {
  return file.kind === 'disk' && file.path !== '-';
}

/** What changes about an item when its bytes are replaced by others made from them. */
function derived(item: Item, chunks: Chunks): Pick<Item, 'stream' | 'size' | 'origin'> {
  return { stream: new ByteStream(chunks, item.stream.isLive), size: undefined, origin: undefined };
}

/** From a live source, whole lines of text are enough: waiting for more could hold their matches up for long. */
async function peekHead(stream: ByteStream, size: number): Promise<Buffer> {
  if (size === 0) return NOTHING;
  if (!stream.isLive) return stream.peek(size);
  let head = await stream.peek(1);
  for (let seen = 0; head.length > seen && head.length < size && !isWholeLines(head);) {
    seen = head.length;
    head = await stream.peek(seen + 1);
  }
  return head;
}

function isWholeLines(bytes: Buffer): boolean {
  return bytes.at(-1) === LINE_FEED && !bytes.includes(0);
}
