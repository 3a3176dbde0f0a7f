// Decodes UTF-8 without branching, by a table of lead bytes. It is faster than characters.ts only when the lengths of
// the characters keep changing.
import { STRAY_BASE } from './characters';

/** Replaces any four-byte sequence. No DFA has a column for it, so the caller falls back to the slow path. */
const UNTABLED: u32 = 0xd803;

// The fields for each lead byte. A character is valid if its first four bytes, masked by `MASK`, equal `PATTERN`.
const MASK = 0;
const PATTERN = 4;
/** The result of `readCharacter` without the bits from the continuation bytes. */
const BASE = 8;
/** How far to shift the 12 payload bits of the next two bytes, to drop those that belong to later characters. */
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
  // These two lead bytes need a stricter mask, to reject overlong forms and surrogates.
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
