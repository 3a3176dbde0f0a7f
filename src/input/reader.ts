// This folder turns inputs into chunks of UTF-8 for a `Receiver`, which is usually the searcher.
//
// An `InputFile` (spec.ts) describes an input, and `openInput` opens it (input.ts, open.ts, kinds/). The `Reader` reads the
// open input straight into the receiver's memory, where a `SourceDecoder` (text/) tells text from binary data and decodes
// it if need be. Compressed files, archives and documents first go through the `Unpacker` (unpack/).
import { isUtf8 } from 'node:buffer';
import { errorCode } from '../base/errors.js';
import type { Kernel } from '../kernel/kernel.js';
import { headTestFor, type ReaderContext } from './context.js';
import { CHUNK_BYTES, LATER_CHUNK_BYTES, LATER_CHUNKS_FROM, SHARED_THREAD_CHUNK_BYTES } from './descriptor.js';
import type { FilePrefilter } from './file-prefilter.js';
import { mayGoOn, mayGoOnAfterPause, type ReaderHooks } from './hooks.js';
import {
  type AsyncInput,
  chunksOf,
  type OpenInput,
  readRange,
  type SeekableInput,
  type SequentialInput,
} from './input.js';
import type { NulDetector } from './nul-detector.js';
import { isRepeatable, loadGitObjects, openInput } from './open.js';
import type { PreprocessorRunner } from './preprocessor.js';
import type { Receiver, Source } from './receiver.js';
import { hasMagic, type InputFile, type InputSpec } from './spec.js';
import { SAMPLE_BYTES, type TextStage, withoutCutCharacter } from './text/head.js';
import { SourceDecoder } from './text/source-decoder.js';
import { SIGNATURE_BYTES } from './unpack/format.js';
import { recognise } from './unpack/formats.js';
import type { Unpacker } from './unpack/unpacker.js';

const NO_MEMBERS: readonly string[] = [];
/** The errors for a path at which there is nothing, a link, a folder, a pipe or a socket. */
const NO_FILE = ['ENOENT', 'ENOTDIR', 'ELOOP', 'EISDIR', 'ESPIPE', 'ENXIO'];

/** Call it before building the receiver, since it may take memory from the kernel. */
export async function createReader(spec: InputSpec, kernel: Kernel, hooks: ReaderHooks): Promise<Reader> {
  if (spec.readsGitObjects) await loadGitObjects();
  const magic = hasMagic(spec) ? await (await import('./magic.js')).compileMagicRules(spec.magic, kernel) : undefined;
  const context = { spec, kernel, hooks, decoder: new SourceDecoder(spec, kernel, hooks), magic };
  const unpacks = spec.archiveDepth > 0 || spec.decompress !== undefined || spec.filters.length > 0 || spec.documents;
  const unpacker = unpacks ? await (await import('./unpack/unpacker.js')).createUnpacker(context) : undefined;
  const nulDetector =
    spec.nulDetection && new (await import('./nul-detector.js')).NulDetector(spec.nulDetection, kernel);
  const preprocessor =
    spec.preprocessor && (await import('./preprocessor.js')).preprocessorRunner(spec.preprocessor, context);
  return new Reader(context, { unpacker, nulDetector, preprocessor });
}

/** The stages that only some options need. */
interface OptionalStages {
  readonly unpacker: Unpacker | undefined;
  readonly nulDetector: NulDetector | undefined;
  readonly preprocessor: PreprocessorRunner | undefined;
}

/** Feeds inputs to a receiver, one at a time. */
export class Reader {
  /** The receiver never gets the seekable inputs that this skips. */
  prefilter: FilePrefilter | undefined;
  readonly #context: ReaderContext;
  readonly #hooks: ReaderHooks;
  readonly #decoder: SourceDecoder;
  readonly #stages: OptionalStages;
  /** For `InputSpec.namedArchiveDepth`. It is made when the first such file is met. */
  #namedFileUnpacker: Unpacker | undefined;
  #current: OpenInput | undefined;

  constructor(context: ReaderContext, stages: OptionalStages) {
    this.#context = context;
    this.#hooks = context.hooks;
    this.#decoder = context.decoder;
    this.#stages = stages;
  }

  /** Whether the last source was decoded, or lost a byte order mark, or had its line ends converted. */
  get changedText(): boolean {
    return this.#decoder.changesText;
  }

  /** Passes over small files that cannot match, from `first` on. Returns the index of the next, which `read` must then get. */
  skipUnmatched(files: readonly InputFile[], first: number, receiver: Receiver): number {
    if (this.prefilter === undefined || this.#stages.unpacker || this.#stages.preprocessor) return first;
    return this.prefilter.skipSmallFiles(files, first, receiver.reserve(CHUNK_BYTES));
  }

  /** An error with the input becomes a warning. Returns undefined if it has finished, as it has with every plain file. */
  read(file: InputFile, target: Receiver): Promise<void> | undefined {
    let input: OpenInput | undefined;
    let pending: Promise<void> | undefined;
    const started = this.prefilter?.takeStartedFile(file);
    try {
      this.#current = input = started?.input ?? openInput(file, this.#context);
      input = this.#stages.preprocessor?.(file, input) ?? input;
      const receiver = this.#stages.nulDetector?.before(target, file, input) ?? target;
      const unpack = this.#stages.unpacker?.readingOf(file, input);
      if (this.#isNamedAndCompressed(file, input)) pending = this.#readNamedFile(file, input, receiver);
      else if (unpack) pending = unpack(receiver);
      else if (input.access === 'async') pending = this.#readAsync(file, input, input.chunks, receiver);
      else if (input.access === 'sequential') this.#readSequential(file, input, receiver);
      else pending = this.#readSeekable(file, input, receiver, started?.length);
    } catch (error) {
      const isSkipped =
        this.#context.spec.skipsMissingFiles && file.noFollow && NO_FILE.includes(errorCode(error) ?? '');
      if (!isSkipped) this.#decoder.fail({ path: input?.name ?? file.path, members: NO_MEMBERS }, error);
    } finally {
      if (pending === undefined) input?.close?.();
    }
    return pending && closeAfter(pending, input);
  }

  /** For a search that waits in `hooks.pause`: closes the file that is being read, until the reading goes on. */
  closeFile(): void {
    this.#current?.suspend?.();
  }

  /** Opens a file that `plainHead` has accepted, for reading parts of it. The caller closes it. */
  openSeekable(file: InputFile): SeekableInput {
    const input = openInput(file, this.#context);
    if (input.access !== 'seekable') throw new TypeError(`an input of kind ${file.kind} has no parts`);
    return input;
  }

  /** Reads plain text from `position` to its end, for a receiver that has begun the source and will end it. */
  async readRest(input: SeekableInput, position: number, stage: TextStage, receiver: Receiver): Promise<void> {
    this.#current = input;
    const source = { path: input.name, members: NO_MEMBERS, binary: false };
    this.#decoder.resume(receiver, source, stage, readRange(input, 0, SAMPLE_BYTES));
    if (this.#hooks.pause) await this.#pushChunks(chunksOf(input, SHARED_THREAD_CHUNK_BYTES, position));
    else this.#readChunks(input, position, receiver);
    this.#decoder.close();
  }

  /** The file's first bytes, if they show lines of text that are searched exactly as they are stored. */
  plainHead(file: InputFile, terminator: number): { bytes: Buffer; stage: TextStage } | undefined {
    if (this.#stages.nulDetector ?? this.#stages.preprocessor) return undefined;
    return this.#inspect(file, (input) => {
      if (this.#isNamedAndCompressed(file, input) || this.#stages.unpacker?.readingOf(file, input)) return undefined;
      const bytes = readRange(input, 0, SAMPLE_BYTES);
      const stage = this.#decoder.stageIfPlain(bytes, headTestFor(this.#context, file.needsMagic));
      return stage !== undefined && bytes.includes(terminator) ? { bytes, stage } : undefined;
    });
  }

  /** Divides a zip file into runs of members that any thread can read, each of about `partBytes` as stored. */
  split(file: InputFile, partBytes: number): InputFile[] | undefined {
    return this.#inspect(file, (input) => this.#stages.unpacker?.split(file, input, partBytes));
  }

  /** Looks into a file without searching it. An error is left for `read` to meet again and report. */
  #inspect<Result>(file: InputFile, examine: (input: SeekableInput) => Result | undefined): Result | undefined {
    if (!isRepeatable(file)) return undefined;
    let input: OpenInput | undefined;
    try {
      input = openInput(file, this.#context);
      return input.access === 'seekable' ? examine(input) : undefined;
    } catch {
      return undefined;
    } finally {
      input?.close?.();
    }
  }

  #isNamedAndCompressed({ isNamed }: InputFile, input: OpenInput): boolean {
    if (!isNamed || !this.#context.spec.namedArchiveDepth || input.access !== 'seekable') return false;
    const head = readRange(input, 0, SIGNATURE_BYTES);
    // Text is not taken for compressed data by its name alone, as README.br would be.
    const isText = isUtf8(withoutCutCharacter(head)) && !head.includes(0);
    return !isText && recognise(input.name, head)?.kind === 'compression';
  }

  async #readNamedFile(file: InputFile, input: OpenInput, receiver: Receiver): Promise<void> {
    const spec = { ...this.#context.spec, archiveDepth: this.#context.spec.namedArchiveDepth ?? 0 };
    this.#namedFileUnpacker ??= await (await import('./unpack/unpacker.js')).createUnpacker({ ...this.#context, spec });
    return this.#namedFileUnpacker.read(file, input, receiver);
  }

  #openSource(file: InputFile, input: OpenInput, receiver: Receiver): void {
    const size = this.#context.spec.needsSize ? input.size?.() : undefined;
    const source: Source = { path: input.name, members: NO_MEMBERS, binary: false, size, isUtf8: file.isUtf8 };
    this.#decoder.open(receiver, source, headTestFor(this.#context, file.needsMagic));
  }

  #readSeekable(
    file: InputFile,
    input: SeekableInput,
    receiver: Receiver,
    readLength: number | undefined,
  ): Promise<void> | undefined {
    const address = receiver.reserve(CHUNK_BYTES);
    const length = readLength ?? input.read(this.#context.kernel.bytes, address, CHUNK_BYTES, 0);
    const isJudged = readLength !== undefined && readLength < CHUNK_BYTES;
    if (!isJudged && this.prefilter?.skips(input, address, address + length)) return undefined;
    const isWhole = length < CHUNK_BYTES;
    if (!isWhole && this.#hooks.pause)
      return this.#readAsync(file, input, chunksOf(input, SHARED_THREAD_CHUNK_BYTES), receiver);
    this.#openSource(file, input, receiver);
    if (this.#decoder.commit(address, length, isWhole ? 'end' : 'more')) this.#readChunks(input, length, receiver);
    this.#decoder.close();
    return undefined;
  }

  #readChunks(input: SeekableInput, from: number, receiver: Receiver): void {
    for (let position = from; mayGoOn(this.#hooks);) {
      const size = position < LATER_CHUNKS_FROM ? CHUNK_BYTES : LATER_CHUNK_BYTES;
      const address = receiver.reserve(size);
      const length = input.read(this.#context.kernel.bytes, address, size, position);
      if (!this.#decoder.commit(address, length, length < size ? 'end' : 'more')) return;
      position += length;
    }
  }

  #readSequential(file: InputFile, input: SequentialInput, receiver: Receiver): void {
    const afterChunk = input.isLive ? 'pause' : 'more';
    this.#openSource(file, input, receiver);
    while (!this.#hooks.isCancelled?.()) {
      const address = receiver.reserve(CHUNK_BYTES);
      const length = input.read(this.#context.kernel.bytes, address, CHUNK_BYTES);
      if (!this.#decoder.commit(address, length, length === 0 ? 'end' : afterChunk)) break;
      if (input.isLive) this.#hooks.beforeWait?.();
      else this.#hooks.checkpoint?.();
    }
    this.#decoder.close();
    input.consumeOnly?.(this.#decoder.storedOffset(this.#hooks.consumedBytes?.() ?? Infinity));
  }

  async #readAsync(file: InputFile, input: OpenInput, chunks: AsyncInput['chunks'], receiver: Receiver): Promise<void> {
    try {
      this.#openSource(file, input, receiver);
      await this.#pushChunks(chunks, input.isLive);
      this.#decoder.close();
    } catch (error) {
      this.#decoder.fail({ path: input.name, members: NO_MEMBERS }, error);
    }
  }

  async #pushChunks(chunks: AsyncInput['chunks'], isLive = false): Promise<void> {
    for await (const chunk of chunks) {
      if (!this.#decoder.push(chunk, isLive ? 'pause' : 'more') || !(await mayGoOnAfterPause(this.#hooks))) break;
      if (isLive) this.#hooks.beforeWait?.();
    }
  }
}

/** Kept out of `read`, where a closure would cost an allocation for every file. */
function closeAfter(reading: Promise<void>, input: OpenInput | undefined): Promise<void> {
  return reading.finally(() => input?.close?.());
}
