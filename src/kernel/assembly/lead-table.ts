// Reads characters by a table of their first bytes, and without a branch. That suits text in which their lengths vary
// all the time; `characters.ts` is quicker for any other.
import { STRAY_BASE } from './characters';

/** Stands for the characters of four bytes, or what looks like one. No DFA has a column for it. */
const UNTABLED: u32 = 0xd803;

// The fields for each first byte. Four bytes from it on start a valid character if under `MASK` they equal `PATTERN`.
const MASK = 0;
const PATTERN = 4;
/** What `readCharacter` returns for it, less what the next bytes add. */
const BASE = 8;
/** How many of the 12 bits that the next two bytes could add are not added. */
const SHIFT = 12;
const LEADS = memory.data(256 << 4, 16);

function describe(lead: u32, mask: u32, pattern: u32, base: u32, length: u32): void {
  const entry = LEADS + (lead << 4);
  store<u32>(entry, mask, MASK);
  store<u32>(entry, pattern, PATTERN);
  store<u32>(entry, (length << 16) | base, BASE);
  store<u8>(entry, base === UNTABLED ? 12 : 18 - 6 * length, SHIFT);
}

export function prepareLeads(): void {
  if (load<u32>(LEADS, BASE)) return;
  for (let lead: u32 = 0; lead < 0x100; lead++) {
    if (lead < 0x80) describe(lead, 0, 0, lead, 1);
    else if (lead < 0xc2 || lead > 0xf4) describe(lead, 0, 0, STRAY_BASE + lead, 1);
    else if (lead < 0xe0) describe(lead, 0xc000, 0x8000, (lead & 0x1f) << 6, 2);
    else if (lead < 0xf0) describe(lead, 0xc0c000, 0x808000, (lead & 0x0f) << 12, 3);
    else describe(lead, 0xc0c0c000, 0x80808000, UNTABLED, 4);
  }
  // These two would also start characters that have a shorter form, and surrogates.
  describe(0xe0, 0xc0e000, 0x80a000, 0, 3);
  describe(0xed, 0xc0e000, 0x808000, 0xd000, 3);
}

/** The character at an address in the low half, and its length in the high half. */
export function readCharacter(at: usize): u32 {
  const bytes = load<u32>(at);
  const lead = bytes & 0xff;
  const entry = lead << 4;
  const tail = ((bytes >> 2) & 0xfc0) | ((bytes >> 16) & 0x3f);
  const valid = load<u32>(entry, LEADS + BASE) + (tail >> load<u8>(entry, LEADS + SHIFT));
  const isValid = (bytes & load<u32>(entry, LEADS + MASK)) === load<u32>(entry, LEADS + PATTERN);
  return select(valid, 0x10000 + STRAY_BASE + lead, isValid);
}
