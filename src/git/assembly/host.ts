/** Reads up to `room` more packed bytes to `target`, and returns how many. */
export declare function readMore(target: usize, room: usize): usize;
