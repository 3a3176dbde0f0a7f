import type { Line } from '../search/sink.js';
import type { Interpreter } from './template/interpreter.js';
import type { Program } from './template/program.js';
import type { Template } from './template/template.js';

/**
 * What JSON Lines and ripgrep print at once: one line, or a run of lines that matches touch. Sinks reuse one object for
 * every block.
 */
export class Block {
  /** The text, with its terminators, is from `start` to `end` in these bytes. They may be the kernel's memory. */
  bytes: Buffer = Buffer.of();
  start = 0;
  end = 0;
  selected = false;
  /** Of the first line. */
  number = 0;
  offset = 0;
  function: Line['function'];
  lineCount = 0;
  selectedLines = 0;
  isHeld = false;
  /** --width has cut the text. */
  isCut = false;
  /** The start and end of each match, from the start of the text. */
  spans: number[] = [];
  /** The text that replaces each match; empty if nothing is replaced. */
  readonly replacements: Uint8Array[] = [];
  /** Copies of its lines, while the next line may still join it. */
  #held = Buffer.of();
  #heldBytes = 0;

  begin(line: Pick<Line, 'selected' | 'number' | 'offset' | 'function'>): void {
    this.selected = line.selected;
    this.number = line.number;
    this.offset = line.offset;
    this.function = line.function;
    this.lineCount = this.selectedLines = 0;
    this.isCut = false;
    this.spans = [];
    if (this.replacements.length > 0) this.replacements.length = 0;
  }

  setText(bytes: Buffer, start = 0, end = bytes.length): void {
    this.bytes = bytes;
    this.start = start;
    this.end = end;
  }

  hold(bytes: Buffer, start: number, end: number): void {
    const needed = this.#heldBytes + end - start;
    if (needed > this.#held.length) this.#held = Buffer.concat([this.#held], 2 * needed);
    this.#heldBytes += bytes.copy(this.#held, this.#heldBytes, start, end);
    this.isHeld = true;
  }

  /** Makes the held lines its text, if there are any. */
  release(): void {
    if (this.isHeld) this.setText(this.#held, 0, this.#heldBytes);
    this.isHeld = false;
    this.#heldBytes = 0;
  }

  /** Prints a range of the text as a line that has these matches. All count from the start of the text. */
  print(
    interpreter: Interpreter,
    template: Template<Program>,
    from: number,
    to: number,
    spans: readonly number[],
  ): void {
    const { start } = this;
    interpreter.setLine(this.bytes, start + from, start + to, start + to);
    interpreter.lineNumber = this.number;
    interpreter.shift = this.offset - start;
    for (let index = 0; index < spans.length; index += 2) {
      interpreter.setMatch(start + spans[index], start + spans[index + 1]);
      interpreter.run(index === 0 ? template.first : template.next);
    }
    interpreter.run(spans.length === 0 ? template.whole : template.end);
  }
}
