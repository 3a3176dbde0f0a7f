// Writes needles and the tables of their scanners into the kernel, in the form that `assembly/layout.ts` describes.
import * as layout from '../../kernel/assembly/layout.js';
import type { Kernel } from '../../kernel/kernel.js';
import { byteChance, type Needle } from './needle.js';
import { NIBBLE_LISTS, planFingerprints, FINGERPRINT_BYTES } from './fingerprints.js';

/** With more needles than this, nibble tables give too many false hits. */
export const FEW_NEEDLES = 24;
const MAX_HASHED_LENGTH = 8;
const MAX_STRIDE_LENGTH = 4;
/** A block hash over fewer bytes gives too many false hits. */
const MIN_BLOCK_HASH_BYTES = 4;
/** If more needles than this share a hash list, no scanner is made and the DFA does the search. */
const MAX_LIST_LENGTH = 64;
const MAX_ALONE = 3;
/** The cost of a nibble scanner with a stride of 1, in the unit of `probesCost`. */
const NIBBLES_COST = 4;
const RARE_PAIR = 0.0002;

/** Whether one scan for each needle takes less time than one for all. */
export function areFasterSeparately(needles: readonly Needle[]): boolean {
  if (needles.length === 1 || needles.length > MAX_ALONE) return needles.length === 1;
  const separateCost = needles.reduce((cost, needle) => cost + probesCost(needle), 0);
  return separateCost <= NIBBLES_COST / planFingerprints(needles).stride;
}

/** Returns the address of a scanner for at least one needle, or undefined if none would be quick. */
export function writeScanner(kernel: Kernel, needles: readonly Needle[]): number | undefined {
  if (needles.length === 1) return writeProbes(kernel, needles[0]);
  return (needles.length <= FEW_NEEDLES ? writeNibbles : writeHashes)(kernel, needles);
}

function writeNeedles(kernel: Kernel, needles: readonly Needle[]): number[] {
  const sizeOf = (needle: Needle): number => layout.NEEDLE_BLOCKS + 32 * Math.ceil(needle.bytes.length / 16);
  const total = needles.reduce((size, needle) => size + sizeOf(needle), 0);
  let free = kernel.allocate(total);
  const memory = kernel.bytes.fill(0xff, free, free + total);
  return needles.map((needle) => {
    const address = free;
    free += sizeOf(needle);
    kernel.write(address + layout.NEEDLE_LENGTH, needle.bytes.length);
    kernel.write(address + layout.NEEDLE_CERTAIN, Number(needle.exact));
    for (let index = 0; index < needle.bytes.length; index++) {
      const place = address + layout.NEEDLE_BLOCKS + index + (index & ~15);
      memory[place] = needle.bytes.charCodeAt(index);
      memory[place + 16] = needle.mask.charCodeAt(index);
    }
    return address;
  });
}

function addToList(kernel: Kernel, list: number, needle: number, anchor: number): void {
  kernel.write(needle + layout.NEEDLE_ANCHOR, anchor);
  kernel.write(needle + layout.NEEDLE_NEXT, kernel.read(list));
  kernel.write(list, needle);
}

/** Where a needle's three rarest bytes are. */
function probeOffsets(needle: Needle): number[] {
  const { bytes } = needle;
  const chances = Array.from(bytes, (byte, index) => {
    // Beyond ASCII, a byte that repeats is probably one that most characters of the script have.
    if (byte >= '\x80' && bytes.indexOf(byte) < bytes.lastIndexOf(byte)) return 1;
    // A byte value that occurs earlier in the needle filters less well the second time.
    return bytes.indexOf(byte) < index ? Math.sqrt(byteChance(needle, index)) : byteChance(needle, index);
  });
  const rarest = [...chances.keys()].sort((first, second) => chances[first] - chances[second]);
  return [0, 1, 2].map((rank) => rarest[rank % rarest.length]);
}

/** The cost of scanning for one needle, where 1 is a scan for a rare pair of bytes without masks. */
function probesCost(needle: Needle): number {
  const [first, second] = probeOffsets(needle);
  const isPlain = needle.mask[first] === '\0' && needle.mask[second] === '\0';
  const chance = byteChance(needle, first) * (first === second ? 1 : byteChance(needle, second));
  return isPlain && chance < RARE_PAIR ? 1 : 2;
}

function writeProbes(kernel: Kernel, needle: Needle): number {
  const [address] = writeNeedles(kernel, [needle]);
  const scanner = kernel.allocate(layout.PROBES_SIZE);
  kernel.write(scanner + layout.SCANNER_KIND, layout.PROBES);
  addToList(kernel, scanner + layout.PROBES_NEEDLE, address, 0);
  for (const [rank, offset] of probeOffsets(needle).entries()) {
    kernel.bytes[scanner + layout.PROBES_OFFSETS + rank] = offset;
    kernel.bytes[scanner + layout.PROBES_BYTES + rank] = needle.bytes.charCodeAt(offset);
    kernel.bytes[scanner + layout.PROBES_MASKS + rank] = needle.mask.charCodeAt(offset);
  }
  return scanner;
}

function writeNibbles(kernel: Kernel, needles: readonly Needle[]): number {
  const plan = planFingerprints(needles);
  // A list also accepts mixtures of its fingerprints' nibbles, so sort them to put similar ones in the same list.
  const fingerprints = plan.fingerprints.toSorted((first, second) => (first.bytes < second.bytes ? -1 : 1));
  const ofFingerprints = fingerprints.map(({ needle }) => needle);
  const addresses = writeNeedles(kernel, ofFingerprints);
  const scanner = kernel.allocate(layout.NIBBLES_SIZE);
  kernel.write(scanner + layout.SCANNER_KIND, layout.NIBBLES);
  kernel.write(scanner + layout.NIBBLES_STRIDE, plan.stride);
  for (const [rank, { anchor, bytes, mask }] of fingerprints.entries()) {
    const list = Math.floor((rank * NIBBLE_LISTS) / fingerprints.length);
    addToList(kernel, scanner + layout.NIBBLES_LISTS + 4 * list, addresses[rank], anchor);
    for (let half = 0; half < 2 * FINGERPRINT_BYTES; half++) {
      const nibbleOf = (text: string): number => (text.charCodeAt(half >> 1) >> (4 * (half & 1))) & 15;
      const [wanted, open] = [nibbleOf(bytes), nibbleOf(mask)];
      const table = scanner + layout.NIBBLES_TABLES + 16 * half;
      for (let nibble = 0; nibble < 16; nibble++) {
        if ((nibble | open) === wanted) kernel.bytes[table + nibble] |= 1 << list;
      }
    }
  }
  return scanner;
}

/** The union of all mask bits. A key may start anywhere in a needle, so hashing ignores these bits in every byte. */
function commonMask(needles: readonly Needle[]): number {
  let common = 0;
  for (const { mask } of needles) for (let index = 0; index < mask.length; index++) common |= mask.charCodeAt(index);
  return common;
}

function writeHashes(kernel: Kernel, needles: readonly Needle[]): number | undefined {
  const addresses = writeNeedles(kernel, needles);
  const shortest = needles.reduce((least, needle) => Math.min(least, needle.bytes.length), Infinity);
  // The length of a key. The block hash must fit inside the key from each position of a block.
  const span = Math.min(shortest, MAX_HASHED_LENGTH + MAX_STRIDE_LENGTH - 1);
  const stride = Math.max(1, Math.min(MAX_STRIDE_LENGTH, span + 1 - MIN_BLOCK_HASH_BYTES));
  const bits = Math.min(22, Math.max(15, Math.ceil(Math.log2(needles.length)) + 6));
  const listLengths = new Uint8Array(1 << (bits - layout.HASHES_PER_LIST_BITS));
  const scanner = kernel.allocate(layout.HASHES_SIZE);
  const filter = kernel.allocate(1 << bits);
  const lists = kernel.allocate(4 * listLengths.length);
  const scratch = kernel.allocate(0);
  const openBits = commonMask(needles);
  const writeMask = (at: number, width: number): Buffer =>
    kernel.bytes.fill(0xff, at, at + MAX_HASHED_LENGTH).fill(openBits, at, at + Math.min(width, MAX_HASHED_LENGTH));
  writeMask(scanner + layout.HASHES_MASK, span);
  writeMask(scanner + layout.HASHES_BLOCK_MASK, span + 1 - stride);
  kernel.write(scanner + layout.HASHES_STRIDE, stride);
  kernel.write(scanner + layout.SCANNER_KIND, layout.HASHES);
  kernel.write(scanner + layout.HASHES_SHIFT, 64 - bits);
  kernel.write(scanner + layout.HASHES_FILTER, filter);
  kernel.write(scanner + layout.HASHES_LISTS, lists);

  const listAt = (offset: number): number => kernel.loops.listOfKey(scanner, scratch + offset);
  for (const [index, { bytes }] of needles.entries()) {
    kernel.bytes.write(bytes, scratch, 'latin1');
    // Needles such as URLs often share a prefix, so use the offset whose key has the shortest list.
    let anchor = 0;
    for (let offset = 1; offset + span <= bytes.length && listLengths[listAt(anchor)] > 0; offset++) {
      if (listLengths[listAt(offset)] < listLengths[listAt(anchor)]) anchor = offset;
    }
    if (++listLengths[listAt(anchor)] > MAX_LIST_LENGTH) return undefined;
    kernel.loops.markKey(scanner, scratch + anchor);
    addToList(kernel, lists + 4 * listAt(anchor), addresses[index], anchor);
  }
  return scanner;
}
