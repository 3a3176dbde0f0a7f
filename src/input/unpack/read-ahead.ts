// Unpacking ahead of the search is fast, but holds megabytes. Many streams are open on one thread only while searches
// are paused, and then memory counts most.
const FEW_STREAMS = 4;
/** The share of the usual amount that the further streams unpack ahead. */
const SMALL_SHARE = 1 / 16;

let openStreams = 0;

/** Yields from a stream that unpacks ahead, and tells it what share of the usual amount it may hold. */
export async function* readingAhead<Item>(read: (share: number) => AsyncIterable<Item>): AsyncGenerator<Item> {
  try {
    yield* read(++openStreams > FEW_STREAMS ? SMALL_SHARE : 1);
  } finally {
    openStreams--;
  }
}
