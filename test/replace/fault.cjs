// Preloaded into a command. FAULT is `FUNCTION:ACTION`: the second call of that function of `fs` meets the fault.
const fs = require('node:fs');

const [name, action] = process.env.FAULT.split(':');
const original = fs[name];
let calls = 0;

fs[name] = (...args) => {
  if (++calls !== 2) return original(...args);
  if (name === 'writeFileSync') args[1] = writeHalf(...args);
  if (action === 'append') fs.writeSync(fs.openSync('b', 'a'), 'more\n');
  else if (action.startsWith('SIG')) process.kill(process.pid, action);
  else throw Object.assign(new Error(`${action}: injected fault, ${name}`), { code: action });
  return original(...args);
};

/** Returns the other half. */
function writeHalf(descriptor, bytes) {
  return bytes.subarray(fs.writeSync(descriptor, bytes, 0, bytes.length >> 1));
}
