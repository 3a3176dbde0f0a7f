// The kernel's change events (inotify), with the two things that `fs.watch` lacks: a way to wait until all earlier
// events have arrived, and a warning when some may have been lost.
import { closeSync, type FSWatcher, openSync, readFileSync, unlinkSync, watch } from 'node:fs';
import { ignoringSystemErrors } from '../../base/location.js';
import { fsPath, stringOf } from '../../base/os-string.js';
import { makePrivateFolder } from '../query/watcher-client/address.js';

/** The name in an event about the watched folder itself. */
export const SELF = '.';
const DEFAULT_QUEUE_LENGTH = 16_384;
/** A marker's event takes about 0.1 ms. One that takes this long has been lost. */
const MARKER_TIMEOUT_MS = 250;
/** Too short for anyone to fill half the kernel's queue. */
const CLOSE_WINDOW_MS = 20;

/** One thread may have only one of these, and no other watches: it has to count all events of the thread's queue. */
export class ChangeEvents {
  readonly #markerFolder: string;
  readonly #onLoss: () => void;
  /** libuv drops the kernel's overflow notice, so this many events in one turn of the event loop count as one. */
  readonly #overflowThreshold = Math.ceil(kernelQueueLength() / 2);
  readonly #markerPrefix = `marker-${Math.random()}-`;
  readonly #awaitedMarkers = new Map<string, () => void>();
  readonly #unwanted: FSWatcher[] = [];
  #markerWatch: FSWatcher | undefined;
  #markersMade = 0;
  #eventsInTurn = 0;

  /** `onLoss` is called when events may have been lost, before any `flush` that is under way resolves. */
  constructor(markerFolder: string, onLoss: () => void) {
    this.#markerFolder = markerFolder;
    this.#onLoss = onLoss;
  }

  /** Whether `flush` can work. Ask before watching any folder, so that the marker's watch is not the one that is lacking. */
  canFlush(): boolean {
    return this.#makeMarker(`${this.#markerPrefix}trial`);
  }

  /** Reports the name of each entry of a folder that changes. Undefined if the system has no watch to spare. */
  watch(folder: string, onChange: (name: string) => void): FSWatcher | undefined {
    const listener = (_: unknown, name: Buffer | null): void => {
      this.#count();
      onChange(name === null ? SELF : stringOf(name));
    };
    // An event about the folder itself carries the last name of this path, which no entry can have.
    const path = fsPath(`${folder}/${SELF}`);
    return ignoringSystemErrors(() => watch(path, { encoding: 'buffer' }, listener).on('error', this.#onLoss));
  }

  unwatch(folderWatch: FSWatcher): void {
    if (this.#unwanted.push(folderWatch) === 1) this.#closeUnwantedSoon();
  }

  /**
   * Resolves when the events of all changes made so far have been reported, or `onLoss` has been called. All watches of
   * a thread share one queue, so it creates a marker file and waits for that event.
   */
  async flush(): Promise<void> {
    const name = this.#markerPrefix + ++this.#markersMade;
    let timer: NodeJS.Timeout | undefined;
    const hasArrived = await new Promise<boolean>((resolve) => {
      this.#awaitedMarkers.set(name, () => resolve(true));
      // If this process was paused, the timer fires before the events that are waiting have been read.
      timer = setTimeout(() => setImmediate(resolve, false), MARKER_TIMEOUT_MS);
      if (!this.#makeMarker(name) && !this.#makeMarker(name)) resolve(false);
    });
    clearTimeout(timer);
    this.#awaitedMarkers.delete(name);
    if (hasArrived) return;
    this.#dropMarkerWatch();
    this.#onLoss();
  }

  close(): void {
    this.#dropMarkerWatch();
    for (const folderWatch of this.#unwanted.splice(0)) folderWatch.close();
  }

  #count(): void {
    if (this.#eventsInTurn++ === 0) setImmediate(() => (this.#eventsInTurn = 0));
    if (this.#eventsInTurn === this.#overflowThreshold) this.#onLoss();
  }

  /** After a failure it starts afresh, since a cleaner of temporary files may have removed the folder. */
  #makeMarker(name: string): boolean {
    try {
      if (this.#markerWatch === undefined) makePrivateFolder(this.#markerFolder);
      this.#markerWatch ??= this.watch(this.#markerFolder, (changed) => {
        if (changed === SELF) this.#dropMarkerWatch();
        this.#awaitedMarkers.get(changed)?.();
      });
      const path = `${this.#markerFolder}/${name}`;
      closeSync(openSync(path, 'wx', 0o600));
      unlinkSync(path);
      return this.#markerWatch !== undefined;
    } catch {
      this.#dropMarkerWatch();
      return false;
    }
  }

  #dropMarkerWatch(): void {
    this.#markerWatch?.close();
    this.#markerWatch = undefined;
  }

  /**
   * Events for a closed watch fill the queue but cannot be counted, and closing itself queues one. So watches are closed
   * a few at a time, and only just after the queue has been read.
   */
  #closeUnwantedSoon(): void {
    // The queue is read between one immediate and the next that it schedules.
    setImmediate(() => {
      const beforeReading = performance.now();
      setImmediate(() => {
        const count = performance.now() - beforeReading < CLOSE_WINDOW_MS ? Math.ceil(this.#overflowThreshold / 8) : 0;
        for (const folderWatch of this.#unwanted.splice(0, count)) folderWatch.close();
        if (this.#unwanted.length > 0) this.#closeUnwantedSoon();
      });
    });
  }
}

function kernelQueueLength(): number {
  const setting = ignoringSystemErrors(() => readFileSync('/proc/sys/fs/inotify/max_queued_events', 'latin1'));
  // The kernel applied the setting when it made the queue, and it may have been raised since.
  return Math.min(Number(setting) || DEFAULT_QUEUE_LENGTH, DEFAULT_QUEUE_LENGTH);
}
