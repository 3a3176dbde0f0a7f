// `first-screen.js ARG...` times `ug -Q ARG...` until it shows results, or that there are none.
import { openTerminal } from './terminal.js';

const start = performance.now();
const terminal = openTerminal(['ug', '-Q', ...process.argv.slice(2)]);
await terminal.waitFor(/[1-9][\d,]* files? so far| (in|of) [\d,]+ file/);
console.error(performance.now() - start);
terminal.send('\x11');
