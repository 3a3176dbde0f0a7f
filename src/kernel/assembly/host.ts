/**
 * Calls TypeScript to compute a missing entry. That may clear the cache, which invalidates all states, `state`
 * included.
 */
export declare function transition(callback: u32, state: usize, char: u32): u32;
