// This folder lets other threads read and filter folders before the walk comes to them. The walk still decides the
// order, and reads a folder itself if no thread has taken it or answers in time. So a thread that is slow or dead costs
// time, never a file. Each thread, and the walk too, uses a `SubtreeReader`.
import { isAbsolute } from 'node:path';
import { ThreadGroup } from '../../base/thread-group.js';
import type { Folder } from '../folder.js';
import type { Selected } from '../selector.js';
import type { WalkHooks, WalkSpec } from '../spec.js';
import type { FolderReader } from '../traversal.js';
import { ListingThread, type Request } from './listing-thread.js';
import { filesOf, type FolderRecord, type Reading, SubtreeReader } from './subtree-reader.js';

const SCRIPT = 'dist/list-worker.cjs';
/** A thread has its next request in hand, since the walk may not look in for a while. */
const REQUESTS_PER_THREAD = 3;
const FOLDERS_PER_REQUEST = 32;
/** Bounds the memory for what has been read ahead, in bytes. */
const MAX_AHEAD = 8 << 20;
const PATIENCE_MS = 100;

export class ReadAhead implements FolderReader {
  /** How many folders the other threads have read. */
  foldersFromThreads = 0;
  readonly #hooks: WalkHooks;
  readonly #reader: SubtreeReader;
  readonly #group: ThreadGroup;
  readonly #threads: readonly ListingThread[];
  /** The folders that are known and unread, as a stack in the order of the walk. A request stands for its folders. */
  readonly #unread: (string | Request)[] = [];
  readonly #records = new Map<string, FolderRecord>();
  #sizeOfRecords = 0;
  /** Each thread meets a fault that is not a folder's own, such as a damaged index, but it is reported once. */
  readonly #reported = new Set<string>();

  static async start(spec: WalkSpec, hooks: WalkHooks, count: number): Promise<ReadAhead> {
    const reader = await SubtreeReader.create(spec);
    const group = new ThreadGroup(SCRIPT, count);
    const starts = await Promise.allSettled(Array.from({ length: count }, () => group.start(() => undefined)));
    const threads = starts.flatMap((start) =>
      start.status === 'fulfilled' ? new ListingThread(start.value, spec) : [],
    );
    return new ReadAhead(hooks, reader, group, threads);
  }

  private constructor(hooks: WalkHooks, reader: SubtreeReader, group: ThreadGroup, threads: readonly ListingThread[]) {
    this.#hooks = hooks;
    this.#reader = reader;
    this.#group = group;
    this.#threads = threads;
  }

  selectEntries(folder: Folder): Selected | undefined {
    if (folder.depth === 1) this.#reported.clear();
    const { messages, files, subfolders } = this.#take(folder);
    this.#handOut(folder.root);
    for (const { hook, path, message } of messages) {
      if (!this.#reported.has(`${path}\0${message}`)) this.#hooks[hook]?.({ path, message });
      if (!path.startsWith(folder.prefix) || isAbsolute(path)) this.#reported.add(`${path}\0${message}`);
    }
    // The rest of what a `Folder` holds matters only to a `Selector`.
    return (
      files && {
        files: filesOf(files),
        folders: subfolders.map((prefix) => ({ ...folder, prefix, depth: folder.depth + 1 })),
      }
    );
  }

  close(): void {
    for (const thread of this.#threads) thread.close();
    void this.#group.stopAll();
  }

  /** A folder without a record is on top of the stack, unless the walk found it before this took over. */
  #take({ root, prefix }: Folder): FolderRecord {
    for (;;) {
      this.#collect();
      const record = this.#records.get(prefix);
      if (record) {
        this.#records.delete(prefix);
        this.#sizeOfRecords -= sizeOf(record);
        return record;
      }
      const top = this.#unread.at(-1);
      if (typeof top !== 'object') {
        this.#replace(top, this.#reader.read(root, [prefix], 0));
      } else if (!this.#threads.find(({ requests }) => requests.includes(top))?.waitForAnswer(PATIENCE_MS)) {
        this.#replace(top, { records: [], unread: top.prefixes });
      }
    }
  }

  #collect(): void {
    for (const thread of this.#threads) {
      for (let answer; (answer = thread.receive());) {
        // The walk may have given up waiting for it.
        if (this.#unread.lastIndexOf(answer.request) < 0) continue;
        this.foldersFromThreads += answer.reading.records.length;
        this.#replace(answer.request, answer.reading);
      }
    }
  }

  #replace(item: string | Request | undefined, { records, unread }: Reading): void {
    const above = item === undefined ? [] : this.#unread.splice(this.#unread.lastIndexOf(item)).slice(1);
    for (const next of [...unread, ...above]) this.#unread.push(next);
    for (const record of records) {
      this.#records.set(record.prefix, record);
      this.#sizeOfRecords += sizeOf(record);
    }
  }

  /** Gives the folders that the walk will need soonest to the threads that have room. */
  #handOut(root: string): void {
    for (let load = 0; load < REQUESTS_PER_THREAD && this.#sizeOfRecords < MAX_AHEAD; load++) {
      for (const thread of this.#threads) {
        if (thread.requests.length !== load || !thread.isReady) continue;
        const end = this.#unread.findLastIndex((item) => typeof item === 'string') + 1;
        if (end === 0) return;
        let start = end - 1;
        while (end - start < FOLDERS_PER_REQUEST && typeof this.#unread[start - 1] === 'string') start--;
        const request = { root, prefixes: this.#unread.slice(start, end) as string[] };
        this.#unread.splice(start, end - start, request);
        thread.send(request);
      }
    }
  }
}

/** A rough count of its bytes. */
function sizeOf({ files = [] }: FolderRecord): number {
  return 200 + (Array.isArray(files) ? 200 * files.length : files.paths.length);
}
