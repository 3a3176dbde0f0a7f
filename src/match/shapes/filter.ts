// Writes a shape into the kernel, in the form that `assembly/layout.ts` describes.
import * as layout from '../../kernel/assembly/layout.js';
import type { Kernel } from '../../kernel/kernel.js';
import type { LineFilter } from '../automaton/line-finder.js';
import type { AsciiClass, Shape } from './shape.js';

const SHIFT_COUNT = 3;

export function createShapeFilter(kernel: Kernel, { sequence, exact, leadBytes }: Shape): LineFilter {
  const classes = [...new Set(sequence)];
  const size = layout.SHAPE_CLASSES + classes.length * layout.CLASS_SIZE;
  const scanner = kernel.allocate(size);
  kernel.write(scanner + layout.SCANNER_KIND, layout.SHAPE);
  kernel.write(scanner + layout.SHAPE_LENGTH, sequence.length);
  kernel.write(scanner + layout.SHAPE_IS_CERTAIN, Number(exact));
  kernel.write(scanner + layout.SHAPE_GOES_BEYOND_ASCII, Number(classes.some((member) => member.goesBeyondAscii)));
  kernel.write(scanner + layout.SHAPE_CLASSES_END, scanner + size);
  for (const [index, member] of classes.entries()) {
    writeClass(kernel, scanner + layout.SHAPE_CLASSES + index * layout.CLASS_SIZE, member, sequence);
  }
  // A hit may be a non-ASCII byte anywhere in the sequence, so the reach includes its length.
  return { scanner, reach: leadBytes + sequence.length - 1 };
}

/** Writes one class. Its positions in the sequence are covered by runs of one width, which may overlap. */
function writeClass(kernel: Kernel, address: number, member: AsciiClass, sequence: Shape['sequence']): void {
  for (const char of member.members) kernel.bytes[address + (char & 15)] |= 1 << (char >> 4);
  const places = sequence.map((other) => (other === member ? 'x' : ' ')).join('');
  const runs = [...places.matchAll(/x+/g)].map(({ index, 0: { length } }) => ({ start: index, length }));
  const width = Math.min(1 << SHIFT_COUNT, ...runs.map(({ length }) => length));
  for (let index = 0, covered = 1; index < SHIFT_COUNT; index++) {
    const shift = Math.min(covered, width - covered);
    kernel.bytes[address + layout.CLASS_SHIFTS + index] = shift;
    covered += shift;
  }
  let offsets = 0;
  for (const { start, length } of runs) {
    for (let at = 0; at < length; at += width) offsets |= 1 << (start + Math.min(at, length - width));
  }
  kernel.write(address + layout.CLASS_OFFSETS, offsets);
}
