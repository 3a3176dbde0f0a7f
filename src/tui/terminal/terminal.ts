// Input from and output to the user's terminal. `keys.ts` decodes the input.
import { closeSync, openSync } from 'node:fs';
import { ReadStream, WriteStream } from 'node:tty';
import { SearchError } from '../../base/errors.js';
import { IS_WINDOWS } from '../../base/system.js';
import { type Key, KeyDecoder } from './keys.js';

export interface Size {
  readonly columns: number;
  readonly rows: number;
}

/** The whole content of the screen. */
export interface ScreenContent {
  /** One string for each row, no wider than the screen, with no escape sequences but colours. */
  readonly rows: readonly string[];
  /** The cursor's column in the first row, from 0; undefined hides it. */
  readonly cursor?: number;
}

export interface TerminalListener {
  keys(keys: readonly Key[]): void;
  resized(): void;
  /** The terminal was closed or has failed. */
  closed(): void;
}

/** The controlling terminal, which is available even when standard input and output are pipes. */
const [KEYBOARD, DISPLAY] = IS_WINDOWS ? ['\\\\.\\CONIN$', '\\\\.\\CONOUT$'] : ['/dev/tty', '/dev/tty'];

/** Turns on the alternate screen, SGR mouse reports and bracketed paste, and turns off line wrapping. */
const ENTER = '\x1b[?1049h\x1b[?7l\x1b[?1000h\x1b[?1006h\x1b[?2004h';
const LEAVE = '\x1b[?2004l\x1b[?1006l\x1b[?1000l\x1b[?7h\x1b[m\x1b[?25h\x1b[?1049l';

/** How long the rest of a key's sequence, and of pasted text, may take to arrive. */
const SEQUENCE_WAIT_MS = 30;
const PASTE_WAIT_MS = 1000;

/** Switches the terminal to raw, full-screen mode, and restores it afterwards. */
export class Terminal {
  readonly #input: ReadStream;
  readonly #output: WriteStream;
  readonly #listener: TerminalListener;
  readonly #decoder = new KeyDecoder();
  #flushTimer: NodeJS.Timeout | undefined;
  #isEntered = false;
  #shown: ScreenContent | undefined;

  constructor(listener: TerminalListener) {
    if (process.env.TERM === 'dumb')
      throw new SearchError('-Q needs a terminal that can move its cursor, and TERM is dumb');
    this.#listener = listener;
    // Without `onread`, a paused stream still reads ahead, and would take keys that are meant for a viewer.
    const buffer = Buffer.alloc(4096);
    const onread = { buffer, callback: (length: number) => this.#receive(buffer.subarray(0, length)) };
    this.#input = new ReadStream(openDevice(KEYBOARD), { onread } as object);
    this.#output = new WriteStream(openDevice(DISPLAY));
    for (const stream of [this.#input, this.#output]) stream.on('error', () => listener.closed());
    this.#input.on('end', () => listener.closed());
    process.on('SIGWINCH', this.#resize);
    // Restores the terminal on any exit, even after an uncaught exception.
    process.on('exit', this.leave);
  }

  get size(): Size {
    return { columns: this.#output.columns || 80, rows: this.#output.rows || 24 };
  }

  enter(): void {
    this.#isEntered = true;
    this.#input.setRawMode(true).resume();
    this.#output.write(ENTER);
    this.#resize();
  }

  readonly leave = (): void => {
    if (!this.#isEntered) return;
    this.#output.write(LEAVE);
    this.#isEntered = false;
    clearTimeout(this.#flushTimer);
    this.#input.pause().setRawMode(false);
  };

  /** Does nothing while a viewer has the terminal. */
  show(content: ScreenContent): void {
    if (this.#isEntered) this.#output.write(repaint(this.#shown, content));
    this.#shown = content;
  }

  /** Makes the next `show` draw every row. */
  invalidate(): void {
    this.#shown = undefined;
  }

  /** Restores the terminal while `use` runs another program on the given descriptors. */
  async suspendFor<Result>(use: (keyboard: number, display: number) => Promise<Result>): Promise<Result> {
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
    // Node updates the size only for standard output, and has no public method to do so for another stream.
    (this.#output as WriteStream & { _refreshSize(): void })._refreshSize();
    this.#listener.resized();
  };
}

/** The output that changes the screen from `shown` to `next`. Only rows that differ are redrawn. */
export function repaint(shown: ScreenContent | undefined, next: ScreenContent): string {
  // Erase before drawing: erasing after a full-width row would remove its last character.
  const rows = next.rows.map((row, index) => (row === shown?.rows[index] ? '' : `\x1b[${index + 1}H\x1b[2K${row}`));
  const changes = rows.join('');
  if (changes === '' && next.cursor === shown?.cursor) return '';
  const cursor = next.cursor === undefined ? '' : `\x1b[1;${next.cursor + 1}H\x1b[?25h`;
  return `\x1b[?25l${changes}${cursor}`;
}

function openDevice(path: string): number {
  try {
    return openSync(path, 'r+');
  } catch {
    throw new SearchError('-Q needs a terminal, and there is none; leave out -Q to search without one');
  }
}
