// Runs a command on a terminal of 50 rows. It needs util-linux's `script`.
import { spawn } from 'node:child_process';
import { once } from 'node:events';

export const quoted = (word) => `'${word.replaceAll("'", `'\\''`)}'`;

/** The first output is `pid NUMBER.`, the command's process id. */
export function openTerminal(words, cwd) {
  const command = `stty rows 50 cols 160; echo "pid $$."; exec ${words.map(quoted).join(' ')}`;
  const env = { ...process.env, TERM: 'xterm', SHELL: '/bin/sh' };
  const child = spawn('script', ['-qfc', command, '/dev/null'], { cwd, env });
  let output = '';
  child.stdout.on('data', (chunk) => (output += chunk));
  return {
    /** Looks at what has been printed since the last keys. */
    async waitFor(pattern) {
      while (!pattern.test(output)) await once(child.stdout, 'data');
      return pattern.exec(output);
    },
    send(keys) {
      output = '';
      child.stdin.write(keys);
    },
  };
}
