import { Decorations } from '../../../output/ripgrep/decorations.js';
import { bytesOf, stringOf } from '../../../base/os-string.js';
import type { Destination } from '../../../output/destination.js';
import { createWalker, type WalkHooks } from '../../../walk/walker.js';
import type { RipgrepPlan } from './plan.js';

/** About how many bytes of paths are written at once. */
const WRITE_SIZE = 32 << 10;

/** --files. Returns whether there is any. */
export async function listFiles(plan: RipgrepPlan, destination: Destination, hooks: WalkHooks): Promise<boolean> {
  const { output, input } = plan;
  const walker = await createWalker(plan.walk, hooks);
  const decorations = new Decorations(output, output.style);
  const terminator = output.nullAfterName ? '\0' : '\n';
  let file = walker.next();
  if (file === undefined || output.style.mode === 'quiet') return file !== undefined;
  while (file !== undefined) {
    let rows = '';
    for (; file !== undefined && rows.length < WRITE_SIZE; file = walker.next()) {
      const path = file.kind === 'stdin' ? input.label : file.path;
      rows += output.style.colors ? stringOf(Buffer.from(decorations.decorated(path))) : decorations.shown(path);
      rows += terminator;
    }
    destination.write(bytesOf(rows));
  }
  return true;
}
