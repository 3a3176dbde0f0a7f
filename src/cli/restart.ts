// Under `ulimit -v` the kernel needs a flag that Node takes only when it starts, so the command runs itself again.
import { existsSync } from 'node:fs';
import { NODE_PATH } from '../base/system.js';
import { startProgram } from '../base/programs.js';
import { CHECKS_BOUNDS_FLAG } from '../kernel/address-space.js';
import { EXIT_ERROR } from './invocation.js';

/** Node keeps this many of the descriptors that it inherits from its children. An operand such as /dev/fd/3 needs them. */
const CLOSED_DESCRIPTORS = 16;

/** Resolves to the exit status. A signal that ends either process ends the other. */
export function restart(): Promise<number> {
  const stdio = Array.from({ length: CLOSED_DESCRIPTORS }, (_, descriptor) =>
    existsSync(`/proc/self/fd/${descriptor}`) ? descriptor : 'ignore',
  );
  const args = [...process.execArgv, CHECKS_BOUNDS_FLAG, '--', ...process.argv.slice(1)];
  const child = startProgram(NODE_PATH, args, { stdio, env: { ...process.env, UGREP_TS_PARENT: String(process.pid) } });
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) process.on(signal, () => child.kill(signal));
  return new Promise((resolve) => {
    child.on('exit', (status, signal) => {
      if (signal) process.removeAllListeners(signal).kill(process.pid, signal);
      resolve(status ?? EXIT_ERROR);
    });
  });
}
