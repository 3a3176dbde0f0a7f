import { closeSync, openSync } from 'node:fs';
import { ReadStream, WriteStream } from 'node:tty';
import { SearchError } from '../../base/errors.js';
import { type Key, KeyDecoder } from './keys.js';

export interface Size {
  readonly columns: number;
  readonly rows: number;
}

export interface TerminalListener {
  keys(keys: readonly Key[]): void;
  resized(): void;
  /** The terminal has gone away. */
  closed(): void;
}

/** The controlling terminal, which is there even when standard input and output are pipes. */
const [KEYBOARD, DISPLAY] =
  process.platform === 'win32' ? ['\\\\.\\CONIN$', '\\\\.\\CONOUT$'] : ['/dev/tty', '/dev/tty'];

/** The alternate screen, no wrapping, mouse reports in their modern form, and bracketed paste. */
const ENTER = '\x1b[?1049h\x1b[?7l\x1b[?1000h\x1b[?1006h\x1b[?2004h';
const LEAVE = '\x1b[?2004l\x1b[?1006l\x1b[?1000l\x1b[?7h\x1b[m\x1b[?25h\x1b[?1049l';

/** How long the rest of a key's sequence, and of pasted text, may take to arrive. */
const SEQUENCE_WAIT_MS = 30;
const PASTE_WAIT_MS = 1000;

/** Takes over the user's terminal, and gives it back as it was. */
export class Terminal {
  readonly #input: ReadStream;
  readonly #output: WriteStream;
  readonly #listener: TerminalListener;
  readonly #decoder = new KeyDecoder();
  #flushTimer: NodeJS.Timeout | undefined;
  #isEntered = false;

  constructor(listener: TerminalListener) {
    if (process.env.TERM === 'dumb')
      throw new SearchError('-Q needs a terminal that can move its cursor, and TERM is dumb');
    this.#listener = listener;
    // Only with `onread` does `pause` really stop the reading, and leave the keys to a pager.
    const buffer = Buffer.alloc(4096);
    const onread = { buffer, callback: (length: number) => this.#receive(buffer.subarray(0, length)) };
    this.#input = new ReadStream(openDevice(KEYBOARD), { onread } as object);
    this.#output = new WriteStream(openDevice(DISPLAY));
    for (const stream of [this.#input, this.#output]) stream.on('error', () => listener.closed());
    this.#input.on('end', () => listener.closed());
    process.on('SIGWINCH', this.#resize);
    // The last resort, which also runs after an uncaught exception.
    process.on('exit', this.leave);
  }

  get size(): Size {
    return { columns: this.#output.columns || 80, rows: this.#output.rows || 24 };
  }

  enter(): void {
    this.#isEntered = true;
    this.#input.setRawMode(true).resume();
    this.write(ENTER);
    this.#resize();
  }

  readonly leave = (): void => {
    if (!this.#isEntered) return;
    this.write(LEAVE);
    this.#isEntered = false;
    clearTimeout(this.#flushTimer);
    this.#input.pause().setRawMode(false);
  };

  /** Does nothing while the terminal is someone else's. */
  write(text: string): void {
    if (this.#isEntered) this.#output.write(text);
  }

  /** Lends the terminal, as a descriptor, to another program. */
  async lend<Result>(use: (keyboard: number, display: number) => Promise<Result>): Promise<Result> {
    const [keyboard, display] = [KEYBOARD, DISPLAY].map(openDevice);
    this.leave();
    try {
      return await use(keyboard, display);
    } finally {
      closeSync(keyboard);
      closeSync(display);
      if (!this.#input.destroyed) this.enter();
    }
  }

  close(): void {
    this.leave();
    process.off('SIGWINCH', this.#resize).off('exit', this.leave);
    this.#input.destroy();
    this.#output.destroy();
  }

  #receive(bytes: Buffer): boolean {
    clearTimeout(this.#flushTimer);
    const keys = this.#decoder.push(bytes);
    if (this.#decoder.isUndecided) {
      const wait = this.#decoder.isPasting ? PASTE_WAIT_MS : SEQUENCE_WAIT_MS;
      this.#flushTimer = setTimeout(() => this.#listener.keys(this.#decoder.flush()), wait);
    }
    this.#listener.keys(keys);
    return true;
  }

  readonly #resize = (): void => {
    // Node calls this for its own standard output only, and has no public way to measure another terminal again.
    (this.#output as WriteStream & { _refreshSize(): void })._refreshSize();
    this.#listener.resized();
  };
}

function openDevice(path: string): number {
  try {
    return openSync(path, 'r+');
  } catch {
    throw new SearchError('-Q needs a terminal, and there is none; leave out -Q to search without one');
  }
}
