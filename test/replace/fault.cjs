// Preloaded into a command. FAULT is `STEP:SIGNAL`: the process gets the signal in that call of `fs` that changes a file.
const fs = require('node:fs');

const [step, signal] = process.env.FAULT.split(':');
let calls = 0;

for (const name of 'writeFileSync fchownSync fsync linkSync renameSync ftruncateSync fchmodSync'.split(' ')) {
  const original = fs[name];
  fs[name] = (...args) => {
    if (++calls !== Number(step)) return original(...args);
    if (name === 'writeFileSync') args[1] = writeHalf(...args);
    process.kill(process.pid, signal);
    return original(...args);
  };
}

/** Returns the other half. */
function writeHalf(descriptor, bytes) {
  return bytes.subarray(fs.writeSync(descriptor, bytes, 0, bytes.length >> 1));
}
