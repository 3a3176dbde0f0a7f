// Node's start, with nothing to do.
