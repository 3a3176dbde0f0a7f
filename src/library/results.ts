// The part of a library call that runs in the caller's thread: it sends a request, and reads the records of its results.
import type { Warning } from '../base/errors.js';
import { RecordReader } from '../output/records/encoding.js';
import type { SearchHost } from '../schedule/host.js';
import { type Call, check, isContent, makeRequest } from './make-request.js';
import type { MatchOptions } from './options.js';
import type { Request } from './request.js';
import type { TreeWatch } from './tree-watch.js';
import { Warnings } from './warnings.js';

/** Text is encoded in slices of this many characters, so that it does not block the event loop. */
const TEXT_SLICE = 1 << 18;

export interface SearcherThreads {
  readonly host: SearchHost<Request>;
  readonly watch?: TreeWatch;
}

/** What a call does with the host's messages. */
export interface Handlers<Row, Question, Result> {
  /** Makes a result of each record. */
  readonly view?: (row: Row) => Result;
  /** May yield results, and returns the answer. */
  readonly answer?: (question: Question, warn: (warning: Warning) => void) => AsyncGenerator<Result, unknown>;
  /** Is called once the host has left the call. */
  readonly onLeft?: () => void;
}

/** Runs a call on the host, and yields its results. */
export async function* results<Row, Question, Result>(
  { host, watch }: SearcherThreads,
  call: Call,
  { view, answer, onLeft }: Handlers<Row, Question, Result>,
): AsyncGenerator<Result, void> {
  const request = { ...makeRequest(call), watcher: watch?.address };
  const { signal, input, onWarning } = call.options ?? {};
  const warnings = new Warnings(onWarning);
  const records = new RecordReader();
  try {
    const options = { signal, input: input === undefined ? input : bytesOf(input), onLeft };
    for await (const events of host.eventBatches(request, options)) {
      for (const event of events) {
        if (event.kind === 'warning') warnings.add(event.warning);
        if (event.kind === 'question' && answer) {
          signal?.throwIfAborted();
          event.answer(yield* answer(event.question as Question, (warning) => warnings.add(warning)));
        }
        if (event.kind !== 'output' || !view) continue;
        for (const row of records.push(event.bytes)) {
          signal?.throwIfAborted();
          yield view(row as Row);
        }
      }
    }
  } finally {
    await warnings.end();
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
