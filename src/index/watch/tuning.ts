// The watcher's constants, each with its reason.

/** A marker's event takes about 0.1 ms. One that takes this long has been lost. */
export const MARKER_TIMEOUT_MS = 250;
/** Too short for anyone to fill half the kernel's queue. */
export const CLOSE_WINDOW_MS = 20;

/** How long the watcher works before it reads events and requests again. */
export const SLICE_MS = 5;
/** If catching up takes longer, the search is told to go its own way. A search waits 550 ms in all. */
export const CATCH_UP_MS = 300;
/** Files with several links are checked by `stat` for each search. If there are more, the search's threads do that. */
export const MAX_CHECKS_PER_REPLY = 2000;

/** The background check of all files works this long between pauses, which keeps it at about 0.3% of one core. */
export const SWEEP_SLICE_MS = 4;
export const SWEEP_PAUSE_MS = 2000;
/** After looking for mapped files, it waits this many times as long as that took. */
export const MAPPING_PAUSE_FACTOR = 200;

/** A changed file gets a new filter after this long. It has to be older than the coarsest file system clock's tick. */
export const REINDEX_DELAY_MS = 2500;
/** The watcher answers nothing while it reads a file, so a larger one waits for the next update of the index file. */
export const MAX_REINDEXED_BYTES = 2 << 20;
/** The memory for the filters of changed files. It is enough for about 15,000 source files. */
export const RECENT_FILTER_BYTES = 32 << 20;

/** The index file is updated when changes outweigh this, counting each file's size plus `FILE_WEIGHT`. */
export const WEIGHT_FOR_UPDATE = 256 << 20;
export const FILE_WEIGHT = 32 << 10;
/** Likewise after an update, which walks the tree and rewrites all filters. */
export const UPDATE_PAUSE_FACTOR = 20;

/** A client that has connected sends its request at once. */
export const REQUEST_TIMEOUT_MS = 5000;
export const MAX_CONNECTIONS = 256;
