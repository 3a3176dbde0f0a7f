// The tables from which the kernel prints. As in layout.ts, a field is the byte offset of a 32-bit word.

// A printer. Its first fields are the registers that instructions read. `output/template/template.ts` describes them.
export const ZERO = 0;
export const LINE_START = 4;
export const LINE_END = 8;
export const CONTENT_END = 12;
export const NEXT_LINE = 16;
export const MATCH_END_IN_LINE = 20;
export const LINES_END = 24;
export const CONTINUED_END = 28;
export const CONTINUED_TO = 32;
export const WRITTEN_TO = 36;
export const COUNTED_EARLIER = 40;

/** The addresses of the programs of a template; 0 for one that it lacks. `PRINTER_FIRST` also serves for whole lines. */
export const PRINTER_CONTINUED = 44;
export const PRINTER_FIRST = 48;
export const PRINTER_NEXT = 52;
export const PRINTER_END = 56;
/** The callback that takes the end of the output so far and a step to run, or 0, and returns where to go on. */
export const PRINTER_CALLBACK = 60;
export const PRINTER_TERMINATOR = 64;
export const PRINTER_TABS = 68;
export const PRINTER_COUNTS_LINES = 72;
/** How many bytes a match must have in a line to reach it. */
export const PRINTER_MIN_OVERLAP = 76;
/** The results of `classifyBytes` that may make a line binary. */
export const PRINTER_BINARY_MASK = 80;
/** The end of the text in memory, without an added terminator. */
export const PRINTER_TEXT_END = 84;
export const PRINTER_ENTRY_BYTES = 88;
/** Set while a line has been started and not ended. That may last from one call to the next. */
export const PRINTER_IS_IN_LINE = 92;
/** Results: how many entries it took, the lines in which they start, and the address up to which it has printed. */
export const PRINTER_TAKEN = 96;
export const PRINTER_LINES = 100;
export const PRINTER_STOP = 104;
/** The address whose line has the number `PRINTER_LINE_NUMBER`. */
export const PRINTER_COUNTED_TO = 108;
/** These are 64-bit integers. The shift turns an address into an offset. */
export const PRINTER_LINE_NUMBER = 112;
export const PRINTER_SHIFT = 120;
export const PRINTER_ORDINAL = 128;
/** The last column that was worked out, from 0 and as a 64-bit float, and its address. */
export const PRINTER_COLUMN = 136;
export const PRINTER_COLUMN_AT = 144;
/** The start of the first line in memory. */
export const PRINTER_TEXT_START = 148;
/** The programs for a line of context, 0 if there is none in this call, and for a gap between lines. */
export const PRINTER_CONTEXT = 152;
export const PRINTER_GAP = 156;
/** The fields of a `ContextState`. */
export const PRINTER_BEFORE = 160;
export const PRINTER_AFTER = 164;
export const PRINTER_PENDING_CONTEXT = 168;
export const PRINTER_SHOWN_TO = 172;
export const PRINTER_HAS_SHOWN = 176;
/** More registers. The last two are a copy of the current entry of the span list, whose groups follow. */
export const BEFORE_LINE = 180;
export const EXCERPT_START = 184;
export const EXCERPT_END = 188;
export const FIELD_START = 192;
export const FIELD_END = 196;
export const STEP_RESULT = 200;
export const MATCH_START = 208;
export const MATCH_END = 212;

// An instruction prints its text, and then does its operation.
export const INSTRUCTION_OPERATION = 0;
export const INSTRUCTION_TEXT = 4;
export const INSTRUCTION_TEXT_END = 8;
/** Two registers. */
export const INSTRUCTION_FIRST = 12;
export const INSTRUCTION_SECOND = 16;
/** The width of a number, the address of a quoting, the number of a step, or the margin of a comparison. */
export const INSTRUCTION_ARGUMENT = 20;
/** The address of the instruction to jump to. */
export const INSTRUCTION_TARGET = 24;
export const INSTRUCTION_SIZE = 28;

export const RETURN = 0;
/** Print the text from the first register to the second. */
export const PRINT_RANGE = 1;
export const PRINT_QUOTED = 2;
export const PRINT_LINE_NUMBER = 3;
/** Print the position of the first register. */
export const PRINT_COLUMN = 4;
export const PRINT_OFFSET = 5;
/** Prints the second register minus the first. */
export const PRINT_DISTANCE = 6;
export const PRINT_ORDINAL = 7;
/** Jumps unless the first register, plus the margin, is less than the second. */
export const JUMP_UNLESS_LESS = 8;
/** Copies the first register to `WRITTEN_TO`. */
export const SET_WRITTEN_TO = 9;
/** Prints an apostrophe if a spreadsheet would take the text between the registers for a formula. */
export const GUARD_FORMULA = 10;
/** Adds one to the ordinal. */
export const COUNT = 11;
export const RUN_STEP = 12;

/** The room that the output has at first, and after each flush. */
export const OUTPUT_BYTES = 64 << 10;
/** How much of it is kept free for the texts and numbers of one program, which are printed without a check. */
export const PROGRAM_OUTPUT_BYTES = 16 << 10;

// A quoting.
/** The printable characters that have an escape, one in each byte. */
export const QUOTING_STOPS = 0;
/** Whether invalid bytes become U+FFFD, and whether U+FFFE and U+FFFF do. */
export const QUOTING_REPLACES_STRAYS = 4;
export const QUOTING_REPLACES_NONCHARACTERS = 8;
/** Eight bytes for each ASCII character: what is printed for it, with the length in the last. */
export const QUOTING_ESCAPES = 16;
export const QUOTING_SIZE = QUOTING_ESCAPES + 8 * 0x80;
/** The most bytes that one byte of input can become. */
export const MAX_GROWTH = 6;
