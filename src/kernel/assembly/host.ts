/**
 * Calls TypeScript: for a DFA to compute a missing entry, and for a printer to flush its output. The former may clear
 * the DFA's cache, which invalidates all its states.
 */
export declare function callback(index: u32, first: usize, second: u32): u32;
