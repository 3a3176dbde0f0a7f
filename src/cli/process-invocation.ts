// Makes the `Invocation` of this process. It uses descriptors, since the stream objects and `node:tty` are slow to load.
import { fstatSync, readFileSync, statSync, type Stats } from 'node:fs';
import type * as Tty from 'node:tty';
import { stringOf } from '../base/os-string.js';
import { IS_WINDOWS } from '../base/system.js';
import type { Destination } from '../output/destination.js';
import { loadPackage } from '../package-files.js';
import { DescriptorDestination } from '../schedule/descriptor-destination.js';
import type { Invocation } from './invocation.js';

const [INPUT, OUTPUT, ERRORS] = [0, 1, 2];

function statsOf(descriptor: number): Stats | undefined {
  try {
    return fstatSync(descriptor);
  } catch {
    return undefined;
  }
}

/** Under Node's permission model, even this may be refused. */
function nullDevice(): number | undefined {
  try {
    return statSync('/dev/null').rdev;
  } catch {
    return undefined;
  }
}

function isTerminal(descriptor: number, stats = statsOf(descriptor)): boolean {
  if (!stats?.isCharacterDevice()) return false;
  if (!IS_WINDOWS && stats.rdev === nullDevice()) return false;
  return (loadPackage('node:tty') as typeof Tty).isatty(descriptor);
}

/** On Windows, Node gives its child a pipe in place of a socket, and nothing tells that from a shell's pipe. */
function isSocket(input: Stats): boolean {
  return IS_WINDOWS ? !input.isFile() : input.isSocket();
}

/** A Windows console takes bytes to be in its own code page. Node's stream gives it Unicode, and writes at once. */
function destinationOf(descriptor: number): Destination {
  if (!IS_WINDOWS || !isTerminal(descriptor)) return new DescriptorDestination(descriptor);
  return { write: (bytes) => void (descriptor === OUTPUT ? process.stdout : process.stderr).write(Buffer.from(bytes)) };
}

/** Node turns bytes of an argument that are not UTF-8 into U+FFFD. On Linux, /proc has the original bytes. */
function exactArguments(): string[] {
  const args = process.argv.slice(2);
  if (process.platform !== 'linux' || !args.some((arg) => arg.includes('\ufffd'))) return args;
  try {
    // After restart.ts, only the first process has them.
    const owner = process.env.UGREP_TS_PARENT === String(process.ppid) ? process.ppid : 'self';
    const words = stringOf(readFileSync(`/proc/${owner}/cmdline`))
      .split('\0')
      .slice(0, -1);
    return words.length > args.length ? words.slice(-args.length) : args;
  } catch {
    return args;
  }
}

export function processInvocation(program: string): Invocation {
  const input = statsOf(INPUT);
  const output = statsOf(OUTPUT);
  return {
    program,
    args: exactArguments(),
    surroundings: {
      environment: process.env,
      prefersInput: input !== undefined && !input.isCharacterDevice() && !input.isDirectory(),
      terminal: isTerminal(OUTPUT, output) ? { columns: process.stdout.columns } : undefined,
      outputFile: output?.isFile() ? { device: output.dev, inode: output.ino } : undefined,
    },
    inputIsSocket: input !== undefined && isSocket(input),
    output: destinationOf(OUTPUT),
    errors: destinationOf(ERRORS),
    errorsReachTerminal: () => isTerminal(ERRORS),
  };
}
