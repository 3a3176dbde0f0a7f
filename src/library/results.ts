// The part of a library call that runs in the caller's thread: it sends a request, and reads the records of its results.
import type { Warning } from '../base/errors.js';
import { nextTurn } from '../base/event-loop.js';
import { emitWarning } from '../base/system.js';
import { RecordReader } from '../output/records/encoding.js';
import type { SearchHost } from '../schedule/host.js';
import { type Call, check, isContent, makeRequest, withDefaults } from './make-request.js';
import type { MatchOptions, SearchSummary } from './options.js';
import type { Request, RipgrepRequest } from './request.js';
import type { TreeWatch } from './tree-watch.js';

/** Text is encoded in slices of this many characters, so that it does not block the event loop. */
const TEXT_SLICE = 1 << 18;
const MAX_NAMED_WARNINGS = 3;

export interface SearcherThreads {
  readonly host: SearchHost<Request | RipgrepRequest, unknown>;
  readonly watch?: TreeWatch;
  readonly defaults?: MatchOptions;
}

/** What a call does with the host's messages. */
export interface Handlers<Row, Question, Result> {
  /** Makes a result of each record. */
  readonly view?: (row: Row) => Result;
  /** May yield results, and returns the answer. */
  readonly answer?: (question: Question, warn: (warning: Warning) => void) => AsyncGenerator<Result, unknown>;
}

/** Runs a call on the host, and yields its results. */
export async function* results<Row, Question, Result>(
  { host, watch, defaults }: SearcherThreads,
  call: Call,
  { view, answer }: Handlers<Row, Question, Result>,
): AsyncGenerator<Result, void> {
  const options = withDefaults(call, defaults);
  const request = { ...makeRequest({ ...call, options }), watcher: watch?.address };
  const { signal, input, onWarning, onSummary } = options;
  const unhandled = { count: 0, first: [] as Warning[] };
  const warn =
    onWarning ?? ((warning: Warning) => ++unhandled.count <= MAX_NAMED_WARNINGS && unhandled.first.push(warning));
  const records = new RecordReader();
  try {
    const hosting = { signal, input: input === undefined ? input : bytesOf(input) };
    for await (const event of host.search(request, hosting)) {
      signal?.throwIfAborted();
      if (event.kind === 'warning') warn(event.warning);
      if (event.kind === 'done') onSummary?.(event.result as SearchSummary);
      if (event.kind === 'question' && answer) event.answer(yield* answer(event.question as Question, warn));
      if (event.kind !== 'output' || !view) continue;
      for (const row of records.push(event.bytes)) {
        signal?.throwIfAborted();
        yield view(row as Row);
      }
    }
  } finally {
    if (unhandled.count > 0) await sumUp(unhandled.first, unhandled.count);
  }
}

async function* bytesOf(input: NonNullable<MatchOptions['input']>): AsyncGenerator<Uint8Array> {
  for await (const chunk of isContent(input) ? [input] : input) {
    check(isContent(chunk), 'input must be a stream of strings or bytes');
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

/** Makes one warning of the process out of those of a call that has no `onWarning`. */
async function sumUp(first: readonly Warning[], count: number): Promise<void> {
  const parts = first.map(({ path, message }) => `${path}: ${message}`);
  if (count > first.length) parts.push(`and ${count - first.length} more`);
  // File names must not send control codes to a terminal.
  const list = parts.join('; ').replace(/\p{Cc}/gu, '\ufffd');
  emitWarning(`ugrep-ts left out what it could not read or change; pass onWarning to handle that. ${list}`);
  // Node emits it a moment later, and the program may exit as soon as its loop ends.
  await nextTurn();
}
