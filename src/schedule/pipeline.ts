import type { FileSkipper } from '../index/query/file-skipper.js';
import type { Reader } from '../input/reader.js';
import type { Kernel } from '../kernel/kernel.js';
import type { CompiledPattern } from '../match/matcher.js';
import type { Printer } from '../output/renderer.js';

/** The stages that each thread builds for itself from the plan. They all work in one kernel's memory. */
export interface Pipeline {
  readonly kernel: Kernel;
  /** Under --index, if an index can rule files out. */
  readonly skipper: FileSkipper | undefined;
  readonly reader: Reader;
  readonly pattern: CompiledPattern;
  readonly printer: Printer;
}
