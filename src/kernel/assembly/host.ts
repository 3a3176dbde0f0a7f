/** Has the DFA's builder work out an entry. That may throw all states away, the given one too. */
export declare function transition(callback: u32, state: usize, char: u32): u32;
