// The part of a library call that runs in the caller's thread: it sends a request, and parses lines of JSON.
import { resolve } from 'node:path';
import { OptionError } from '../base/errors.js';
import type { SearchHost } from '../schedule/host.js';
import type { MatchOptions } from './options.js';
import type { Request } from './request.js';
import type { TreeWatch } from './tree-watch.js';

const LINE_FEED = 0x0a;
/** Text is encoded in slices of this many characters, so that it does not block the event loop. */
const TEXT_SLICE = 1 << 18;

export interface SearcherThreads {
  readonly host: SearchHost<Request>;
  readonly watch?: TreeWatch;
}

/** Runs a call on the host, and yields each of its records, converted by `view`. */
export async function* results<Row, Result>(
  { host, watch }: SearcherThreads,
  { call, pattern, options = {} }: { call: Request['call']; pattern?: unknown; options?: MatchOptions },
  view: (row: Row) => Result,
): AsyncGenerator<Result, void> {
  check(typeof options === 'object' && options !== null && !Array.isArray(options), 'the options must be an object');
  const { paths, cwd = '.', signal, onWarning, input, ...flags } = options;
  check(typeof cwd === 'string', 'cwd must be a string');
  check(signal === undefined || typeof signal?.addEventListener === 'function', 'signal must be an AbortSignal');
  check(onWarning === undefined || typeof onWarning === 'function', 'onWarning must be a function');
  check(input === undefined || call !== 'listFiles', 'listFiles has no option "input"');
  check(input === undefined || isInput(input), 'input must be a string, a Uint8Array or a stream');

  const form = input === undefined ? 'none' : typeof input === 'string' ? 'text' : 'bytes';
  const request: Request = {
    call,
    pattern: cloneable(pattern),
    paths: cloneable(paths),
    flags: Object.fromEntries(Object.entries(flags).map(([name, value]) => [name, cloneable(value)])),
    cwd: resolve(cwd),
    input: form,
    watcher: watch?.address,
  };
  const lines = new LineJoiner();
  for await (const events of host.eventBatches(request, {
    signal,
    input: input === undefined ? input : bytesOf(input),
  })) {
    for (const event of events) {
      if (event.kind === 'warning') onWarning?.(event.warning);
      if (event.kind !== 'output') continue;
      for (const line of lines.push(event.bytes)) {
        signal?.throwIfAborted();
        yield view(JSON.parse(line) as Row);
      }
    }
  }
}

function check(condition: boolean, message: string): void {
  if (!condition) throw new OptionError(message);
}

function isInput(input: unknown): boolean {
  return typeof input === 'string' || input instanceof Uint8Array || Symbol.asyncIterator in Object(input);
}

/** A value such as a function cannot be sent to a thread. It becomes null, for which the thread reports a bad option. */
function cloneable(value: unknown): unknown {
  const item = (one: unknown): unknown =>
    ['string', 'number', 'boolean', 'undefined'].includes(typeof one) ? one : null;
  return Array.isArray(value) ? value.map(item) : item(value);
}

async function* bytesOf(input: NonNullable<MatchOptions['input']>): AsyncGenerator<Uint8Array> {
  for await (const chunk of typeof input === 'string' || input instanceof Uint8Array ? [input] : input) {
    check(typeof chunk === 'string' || chunk instanceof Uint8Array, 'input must be a stream of strings or bytes');
    if (typeof chunk === 'string') yield* encoded(chunk);
    else yield chunk;
  }
}

function* encoded(text: string): Generator<Uint8Array> {
  for (let start = 0, end; start < text.length; start = end) {
    end = start + TEXT_SLICE;
    if ((text.codePointAt(end - 1) ?? 0) > 0xffff) end++;
    yield Buffer.from(text.slice(start, end));
  }
}

/** Joins chunks of bytes, which may end anywhere, into whole lines. */
class LineJoiner {
  #partial: Buffer[] = [];

  push(bytes: Buffer): string[] {
    const last = bytes.lastIndexOf(LINE_FEED);
    if (last < 0) {
      this.#partial.push(bytes);
      return [];
    }
    const whole =
      this.#partial.length === 0 ? bytes.subarray(0, last) : Buffer.concat([...this.#partial, bytes.subarray(0, last)]);
    this.#partial = last + 1 < bytes.length ? [bytes.subarray(last + 1)] : [];
    return whole.toString().split('\n');
  }
}
