// A legacy encoding to UTF-8, by a table. `../loops.ts` says what the export does, and layout.ts has the table.
import { CODE_CONSUMED_SHIFT, CODE_LEAD, CODE_LENGTH_SHIFT, CODE_TABLE_TARGET } from './layout';

export function decodeByTable(table: usize, from: usize, to: usize): usize {
  let target: usize = load<u32>(table, CODE_TABLE_TARGET);
  let at = from;
  while (at < to) {
    const block = v128.load(at);
    const blockEnd = min(to, at + 16);
    if (!i8x16.bitmask(block)) {
      v128.store(target, block);
      target += blockEnd - at;
      at = blockEnd;
      continue;
    }
    while (at < blockEnd) {
      const first: usize = load<u8>(at);
      let entry = load<u32>(table + 4 * first);
      if (entry == CODE_LEAD) entry = at + 1 < to ? load<u32>(table + 4 * ((first << 8) | load<u8>(at, 1))) : 0;
      if (entry == 0) break;
      store<u32>(target, entry);
      target += (entry >> CODE_LENGTH_SHIFT) & 3;
      // A branch lets the processor start on the next byte before this entry has been loaded.
      if (entry >> CODE_CONSUMED_SHIFT == 1) at++;
      else at += 2;
    }
    if (at < blockEnd) break;
  }
  store<u32>(table, target, CODE_TABLE_TARGET);
  return at;
}
