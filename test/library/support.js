import { spawnSync } from 'node:child_process';
import { cleanEnvironment, ROOT } from '../support/run.js';

export async function all(results) {
  const list = [];
  for await (const result of results) list.push(result);
  return list;
}

/** Runs `body` in a process of its own, with `library`, `all` and `print`. `before` runs before the library is loaded. */
export function runProgram(cwd, body, { before = '', flags = [], entry = ROOT } = {}) {
  const source = `${before}
    const library = require(${JSON.stringify(entry)});
    const print = (...values) => require('node:fs').writeSync(1, values.join(' ') + '\\n');
    ${all}
    (async () => { ${body} })();`;
  const options = { cwd, env: cleanEnvironment(), encoding: 'utf8', timeout: 60_000 };
  return spawnSync(process.execPath, [...flags, '-e', source], options);
}
