// An empty script, for timing Node's own start.
