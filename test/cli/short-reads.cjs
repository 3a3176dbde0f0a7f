// Preloaded into a command, for which every file system then behaves as FUSE may: a read stops short of the end.
const fs = require('node:fs');

const { readSync } = fs;
fs.statfsSync = () => ({ type: 0x65735546 });
fs.readSync = (descriptor, target, at, length, position) =>
  readSync(descriptor, target, at, Math.min(length, 5000), position);
