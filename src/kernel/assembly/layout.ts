// The tables that TypeScript fills and the loops read. Both languages import this file, so it holds constants alone.
// A field is the byte offset of a 32-bit word.

/** Bits in the result of `classifyBytes`. */
export const HOLDS_NUL = 1;
export const HOLDS_NON_ASCII = 2;

// A DFA: these fields, and elsewhere one row of entries for each state.
/** The index of the callback that computes missing entries. */
export const DFA_CALLBACK = 0;
export const DFA_UNICODE = 4;
export const DFA_TERMINATOR = 8;
/** Whether a CR before a terminator is told apart from other CRs. */
export const DFA_CRLF = 12;
/** Incremented whenever the cache of states is cleared. */
export const DFA_GENERATION = 16;
/** The initial state. It reads the character before the search's start, so that assertions can see it. */
export const DFA_INITIAL = 20;
/** Results of `findEnd`: where it stopped, the entry that it stopped with, and the entry of the match. */
export const DFA_STOP = 24;
export const DFA_STOP_ENTRY = 28;
export const DFA_MATCH_ENTRY = 32;
/** Another result: the last place at which no match was under way. */
export const DFA_IDLE_AT = 36;
/** `DFA_CHAR_COLUMNS` is valid below this character. Most searches need only ASCII, and save clearing the rest. */
export const DFA_TABLED_TO = 40;
/** For each byte that is a character by itself, the offset of its column in a row. Column 0 is always `UNKNOWN`. */
export const DFA_BYTE_COLUMNS = 64;
/** The same for every character below `TABLED_CHARS`. */
export const DFA_CHAR_COLUMNS = DFA_BYTE_COLUMNS + 4 * 256;
export const TABLED_CHARS = 0x10000;
export const DFA_SIZE = DFA_CHAR_COLUMNS + 4 * TABLED_CHARS;

// An entry is the address of the next state's row, with flags in its low bits.
export const UNKNOWN = 1;
/** A match ends before the character that was just read. */
export const MATCHED = 2;
/** That match is of a negative pattern. */
export const NEGATIVE = 4;
/** Nothing that follows can match. */
export const DEAD = 8;
/** No match is under way. */
export const IDLE = 16;
/** The match may start after the last place at which none was under way. Without this flag it starts right there. */
export const STARTS_LATER = 32;
export const ENTRY_FLAGS = 63;

// Pseudo-characters. They are surrogates that decoding never yields.
export const INPUT_EDGE = 0xd800;
/** Under `DFA_CRLF`, a CR right before a terminator, and any other CR. */
export const FINAL_CR = 0xd801;
export const INNER_CR = 0xd802;

/** `listLinesByDfa` reads this many slices side by side, each of this size and the rest of its last line. */
export const LANES = 4;
export const LANE_BYTES = 4096;

// A needle. A byte of input matches if, with the mask's bits set, it equals the needle's.
export const NEEDLE_NEXT = 0;
export const NEEDLE_LENGTH = 4;
/** The offset in the needle of its anchor: the position that its scanner reports. */
export const NEEDLE_ANCHOR = 8;
/** A line that holds this needle matches for certain. */
export const NEEDLE_CERTAIN = 12;
/** Blocks of 16 bytes and their 16 masks. */
export const NEEDLE_BLOCKS = 16;
/** Longer needles are cut, since they would filter no better and take longer to compare. */
export const MAX_NEEDLE_LENGTH = 64;

// A scanner finds the places where one of its needles may be.
export const SCANNER_KIND = 0;
/** Another scanner, for needles that did not suit this one. */
export const SCANNER_NEXT = 4;
/** Set if this scanner and all after it find only needles with a non-ASCII byte, so that they can skip ASCII text. */
export const SCANNER_SKIPS_ASCII = 8;

/** A scanner for one needle. It compares the needle where three of its bytes, the probes, match. */
export const PROBES = 0;
export const PROBES_NEEDLE = 12;
/** Each of these fields holds one byte for each probe. */
export const PROBES_OFFSETS = 16;
export const PROBES_BYTES = 20;
export const PROBES_MASKS = 24;
/**
 * Rises while the first two probes skip text, and falls when they hit. If negative, it counts the bytes to scan with
 * all three.
 */
export const PROBES_PAIR_SCORE = 28;
export const PROBES_SIZE = 32;

/**
 * A scanner for a few needles in eight lists (Teddy). It compares a list where both nibbles of three bytes are in its
 * tables.
 */
export const NIBBLES = 1;
/** 1 or 2: how far apart the three bytes are, and the places that are tried. */
export const NIBBLES_STRIDE = 12;
export const NIBBLES_LISTS = 16;
/** For each of the three bytes, 16 bytes for its low half and 16 for its high half, with a bit for each list. */
export const NIBBLES_TABLES = 48;
export const NIBBLES_SIZE = NIBBLES_TABLES + 3 * 32;

/** A scanner for many needles, kept in lists by the hash of a key of up to eight of their bytes. */
export const HASHES = 2;
/** Eight bytes of bits that are set before hashing. */
export const HASHES_MASK = 16;
export const HASHES_SHIFT = 12;
/** The address of a byte for each hash, which says whether a needle has it. */
export const HASHES_FILTER = 24;
/** The address of a list for each `1 << HASHES_PER_LIST_BITS` hashes. */
export const HASHES_LISTS = 28;
/** The same as `HASHES_MASK`, for the shorter hash that filters a whole block of positions. */
export const HASHES_BLOCK_MASK = 32;
/** How many places a block has, from 1 to 4. */
export const HASHES_STRIDE = 40;
export const HASHES_SIZE = 44;
export const HASHES_PER_LIST_BITS = 4;

/** A scanner for a sequence of character classes. It tests only their ASCII members. */
export const SHAPE = 3;
export const SHAPE_LENGTH = 12;
/** A line that holds the sequence matches for certain. */
export const SHAPE_IS_CERTAIN = 16;
/** Some class has non-ASCII members, so every non-ASCII byte counts as a hit. */
export const SHAPE_GOES_BEYOND_ASCII = 20;
export const SHAPE_CLASSES_END = 24;
export const SHAPE_CLASSES = 32;
/** A class starts with a 16-byte table. The low nibble of a character selects a byte, and the high nibble a bit. */
export const CLASS_SIZE = 32;
/** Three bytes: the shifts that turn a bitmap of members into a bitmap of the starts of runs of members. */
export const CLASS_SHIFTS = 16;
/** A bit for each position in the sequence at which such a run must start. */
export const CLASS_OFFSETS = 20;

// A filter of lines.
export const FILTER_SCANNER = 0;
/** How many bytes before a hit a match may start. */
export const FILTER_REACH = 4;
/**
 * Results of `listLinesByFilter`: the first undecided line, and the bytes that the DFA read in lines that did not
 * match.
 */
export const FILTER_STOP = 8;
export const FILTER_WASTE = 12;
/** Set if even a certain needle is a match only where no word character stands beside it. */
export const FILTER_NEEDS_WHOLE_WORD = 16;
export const FILTER_SIZE = 20;
/** `listLinesByFilter` returns after wasting this many bytes, so that a bad filter is disabled early. */
export const MAX_WASTED_BYTES = 64 << 10;

// A lister of spans.
/** The DFAs that find ends and starts, and for a pattern that spans lines the one that finds open starts. */
export const LISTER_ENDS = 0;
export const LISTER_STARTS = 4;
export const LISTER_OPEN_STARTS = 8;
/** 0 if there is none. */
export const LISTER_SCANNER = 12;
/** How many bytes before a hit a match may start. */
export const LISTER_REACH = 16;
/** The character that assertions see before the text. */
export const LISTER_BEFORE = 28;
/** Where the last match ends. An empty match there is skipped. */
export const LISTER_LAST_END = 32;
/** Results: where the search can go on, and the bytes that the DFA read outside the matches. */
export const LISTER_STOP = 36;
export const LISTER_WASTE = 40;
/** Set if it stopped because the DFA keeps reading far past the ends of the matches. */
export const LISTER_GAVE_UP = 44;
/** The characters at which a match can start, and those that it can hold. Each begins with the table of a class. */
export const LISTER_FIRST_CHARS = 48;
export const LISTER_ALL_CHARS = 80;
/** Within those: 0xffff if there are some beyond ASCII. */
export const CHARS_BEYOND_ASCII = 16;
/** Up to this distance before a needle, the DFA is faster than a look for a later start. */
export const NEAR_BYTES = 4;
export const LISTER_SIZE = 100;
