// Every number that trades speed against memory or latency in this folder, with its reason. None of them changes what a
// search finds or prints.
//
// Work is measured as a weight: the number of bytes that a search for a rare literal would cover in the same time.
const [KIB, MIB, GIB] = [2 ** 10, 2 ** 20, 2 ** 30];

// Weights and batches

/** Opening, reading and closing a small file takes as long as searching this much. */
export const FILE_WEIGHT = 64 * KIB;
/** Rough factors on the weight of files that need more than a plain search. */
export const EFFORT = { plain: 1, inflating: 4, fuzzy: 8, unpacking: 32, converting: 64 };
/** Enough to hide the cost of handing a batch over, and little enough that the threads finish together. */
export const BATCH_WEIGHT = 64 * FILE_WEIGHT;
/** Later batches may weigh this share of those before them, up to a limit, since a long job needs less balancing. */
export const [BATCH_SHARE, MAX_BATCH_WEIGHT] = [1 / 32, 4 * BATCH_WEIGHT];
/** The space for one batch in the shared queue. A batch that does not fit is left to the main thread. */
export const QUEUE_SLOT_BYTES = 16 * KIB;
/** A batch ends at this length of its paths, so that it nearly always fits a slot. */
export const BATCH_CHARACTERS = 0.75 * QUEUE_SLOT_BYTES;
/** A short list of files may be all the work there is, so the size of each of this many is looked up. */
export const FILES_ALWAYS_MEASURED = 24;
/** A `stat` for every file would add a quarter to the system calls, so in a long list as few as one in this many get one. */
export const RAREST_MEASURING = 1024;
/** Large files tend to come together, so the file after one of this size is measured too. */
export const LARGE_FILE_BYTES = 4 * FILE_WEIGHT;

// When workers start

/** A worker is slow to start and to warm up, and slows the main thread meanwhile. It pays if the rest takes this long. */
export const WORKERS_PAY_MS = 300;
/**
 * With this much work in sight, workers start before the search does. By default it is the least work that always takes
 * `WORKERS_PAY_MS`. Under -J only a trivial job is spared. A warm worker still has to compile the pattern.
 */
export const WEIGHT_FOR_WORKERS = { default: GIB, asked: 5 * MIB, warm: 8 * MIB };
/** A walk that is likely to take longer is of a large tree, or on a slow disk. Workers help with both. */
export const LONG_WALK_MS = 120;
/** A walk is slow at first, and knows little of what is to come. So its progress counts only once it has found this much. */
export const EVERYDAY_WEIGHT = 3072 * FILE_WEIGHT;
/** The shortest sample of throughput that a clock of milliseconds can measure. */
export const SAMPLE_MS = 5;
/** The first samples run code that is not compiled yet, so a decision waits for this many. */
export const MIN_SAMPLES = 3;
/** Compiling cannot explain a sample this long, so it is enough by itself. */
export const CONCLUSIVE_SAMPLE_MS = 60;

// Threads and their memory

/** Bounds the memory that -J can ask for. */
export const MAX_THREADS = 64;
/** A thread's event loop takes four or five. The rest are for its file, a filter's pipes and a split file. */
export const DESCRIPTORS_PER_THREAD = 8;
/** How far the threads may run ahead of a slow batch. Each batch in flight costs a few words. */
export const MAX_BATCHES_IN_FLIGHT = 256;
/** Enough that no worker runs out of batches while the main thread is busy with one. */
export const UNCLAIMED_PER_THREAD = 4;
/** How much output a thread may hold while it waits its turn. It shrinks with more threads to bound the total. */
export function ringBytes(threads: number): number {
  if (threads <= 4) return 8 * MIB;
  return threads <= 8 ? 4 * MIB : 2 * MIB;
}
/** Where results are held back, a batch with more output than this is processed again in its turn, instead of being held. */
export const MAX_HELD_BYTES = 16 * MIB;
/** Longer output is cut into records of this size, so that several fit the smallest ring. */
export const MAX_RECORD_LENGTH = 256 * KIB;

// Waiting

/** No thread sleeps longer at a time, since it must notice a cancelled job or a dead worker. */
export const MAX_SLEEP_MS = 20;
/** How long a thread may take to leave a cancelled job. Stopping it sooner would often cost a warm thread. */
export const CANCEL_GRACE_MS = 750;
/** How long output may stay in the buffer, and how often progress is reported: too short for a person to notice. */
export const FLUSH_INTERVAL_MS = 25;

// Large files

/** A part is read, counted and searched while it is still in the processor's last cache. */
export const PART_BYTES = 2 * MIB;
/** In a long list, the other files keep the threads busy while one reads a file that weighs less than this. */
export const WEIGHT_ALWAYS_SPLIT = 64 * MIB;
/** Lines of context are searched by two parts, so more of them would undo the gain. */
export const MAX_CONTEXT_LINES = 1000;
/** A search for rare literals is so quick that only a file of this size, divided by the threads, gains from parts. */
export const QUICK_BYTES_TIMES_THREADS = 2 * GIB;
/** Literals that the head of a file holds more often than once in this many bytes are not rare in it. */
export const BYTES_PER_RARE_NEEDLE = 512;
/** The reads that look for a line's end start at a size that holds most lines, and double up to the second. */
export const [FIRST_PROBE_BYTES, MAX_PROBE_BYTES] = [KIB, 256 * KIB];

// Output

/** As much as a pipe holds. */
export const OUTPUT_BUFFER_BYTES = 64 * KIB;
/** In a list of files. */
export const PATHS_PER_WRITE = 512;
/** From or to shared memory, `set` copies byte by byte. `fill` does not, but is slower to start, so it pays above this length. */
export const SHORT_COPY_BYTES = 256;

// Host threads

/** A search whose results nobody has taken for this long gives up its workers and its open file. */
export const PARK_MS = 25;
/** With more searches than this, each keeps its file open only during its own turn. */
export const MANY_SEARCHES = 16;
/** Long enough for a program's next call, and short enough that one which has finished searching gets its memory back. */
export const IDLE_MS = 2000;
/** Small enough that the caller's event loop deals with a batch of events in a millisecond or two. */
export const [EVENT_BATCH_BYTES, EVENTS_PER_BATCH] = [32 * KIB, 512];
/** About a screen of results. */
export const SMALL_EVENT_BATCH_BYTES = 4 * KIB;
/** Keeps the host busy while the caller reads, and bounds the memory that a slow caller costs. */
export const EVENT_BATCHES_IN_FLIGHT = 4;
/** How long a search runs before others on its thread, or its caller's event loop, get a turn. */
export const SLICE_MS = 5;
/** Copying this much of a caller's input does not hold up its event loop. */
export const INPUT_CHUNK_BYTES = MIB;
