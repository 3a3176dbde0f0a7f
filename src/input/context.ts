import type { Kernel } from '../kernel/kernel.js';
import type { OpenContext } from './input.js';
import type { MagicRules } from './magic.js';
import type { HeadTest, SourceDecoder } from './text/source-decoder.js';

/** What one thread's reader shares with its unpacker. */
export interface ReaderContext extends OpenContext {
  readonly kernel: Kernel;
  readonly decoder: SourceDecoder;
  /** Set under -M. */
  readonly magic: MagicRules | undefined;
}

/** What -M asks of a source's first bytes, if anything. */
export function headTestFor({ magic }: ReaderContext, needsMagic: boolean): HeadTest | undefined {
  return needsMagic ? magic?.unnamed : magic?.named;
}
