// Runs a shell command in a tmux server of its own, presses keys and reads the screen.
import { execFile } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { promisify } from 'node:util';
import { cleanEnvironment, commandPath, makeTree } from '../support/run.js';

const POLL_MS = 100;
const MAX_POLLS = 400;

/**
 * In `command`, `ug` is the built command. When it has ended, the shell prints its status and whether the terminal's
 * settings are as they were.
 */
export async function openTerminal(t, command, { files, env, columns = 80, rows = 12 }) {
  const cwd = makeTree(files);
  const home = makeTree({
    ug: `#!/bin/sh\necho $$ >"$HOME/pid"\nexec "${process.execPath}" $PRELOAD "${commandPath('ug')}" "$@"\n`,
  });
  fs.chmodSync(path.join(home, 'ug'), 0o755);
  const options = { cwd, env: cleanEnvironment({ HOME: home, PATH: `${home}:${process.env.PATH}`, ...env }) };
  const tmux = async (...args) => {
    const server = ['-u', '-f', '/dev/null', '-S', path.join(home, 'socket')];
    return (await promisify(execFile)('tmux', [...server, ...args], options)).stdout;
  };
  const script = `trap : INT; echo before; was=$(stty -g); ${command}; echo "status $?"; [ "$was" = "$(stty -g)" ] && echo sane; read x`;
  await tmux('new-session', '-d', '-x', `${columns}`, '-y', `${rows}`, 'sh', '-c', script);
  t.teardown(() => tmux('kill-server'));

  /** Waits until the screen matches, and returns it. */
  const sees = async (pattern) => {
    let screen = '';
    for (let poll = 0; poll < MAX_POLLS && !pattern.test(screen); poll++) {
      await setTimeout(POLL_MS);
      screen = await tmux('capture-pane', '-p');
    }
    t.regex(screen, pattern);
    return screen;
  };
  const ask = async (format) => (await tmux('display-message', '-p', format)).trim();
  return {
    tmux,
    sees,
    ask,
    press: (...keys) => tmux('send-keys', ...keys),
    type: (text) => tmux('send-keys', '-l', text),
    read: (name) => fs.readFileSync(path.join(cwd, name), 'utf8'),
    kill: (signal) => process.kill(Number(fs.readFileSync(path.join(home, 'pid'), 'utf8')), signal),
    async seesRestored(status) {
      const screen = await sees(new RegExp(`^before\n[^]*status ${status}\nsane\n`));
      t.is(await ask('#{alternate_on} #{mouse_any_flag} #{cursor_flag} #{wrap_flag}'), '0 0 1 1');
      return screen;
    },
  };
}
