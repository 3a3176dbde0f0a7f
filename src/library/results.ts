// The library's side in the caller's thread, which only sends a request and parses lines of JSON.
import { resolve } from 'node:path';
import { OptionError } from '../base/errors.js';
import type { SearchHost } from '../schedule/host.js';
import type { MatchOptions } from './options.js';
import type { Request } from './request.js';

const LINE_FEED = 0x0a;
/** Encoding this many characters does not hold up the event loop. */
const TEXT_SLICE = 1 << 18;

/** Runs a call on the host, and yields what `view` makes of each of its records. */
export async function* results<Row, Result>(
  host: SearchHost<Request>,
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
    pattern: plain(pattern),
    paths: plain(paths),
    flags: Object.fromEntries(Object.entries(flags).map(([name, value]) => [name, plain(value)])),
    cwd: resolve(cwd),
    input: form,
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

function check(holds: boolean, complaint: string): void {
  if (!holds) throw new OptionError(complaint);
}

function isInput(input: unknown): boolean {
  return typeof input === 'string' || input instanceof Uint8Array || Symbol.asyncIterator in Object(input);
}

/** Not everything can be sent to a thread. What no option takes becomes null, which is refused there by name. */
function plain(value: unknown): unknown {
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

/** Makes whole lines of bytes that are cut anywhere. */
class LineJoiner {
  #held: Buffer[] = [];

  push(bytes: Buffer): string[] {
    const last = bytes.lastIndexOf(LINE_FEED);
    if (last < 0) {
      this.#held.push(bytes);
      return [];
    }
    const whole =
      this.#held.length === 0 ? bytes.subarray(0, last) : Buffer.concat([...this.#held, bytes.subarray(0, last)]);
    this.#held = last + 1 < bytes.length ? [bytes.subarray(last + 1)] : [];
    return whole.toString().split('\n');
  }
}
