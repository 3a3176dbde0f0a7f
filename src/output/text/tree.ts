import { newlineOf } from '../context.js';
import type { Framing } from '../destination.js';
import { printable } from '../names.js';
import type { OutputSpec } from '../spec.js';

const TRUNK = '│ ';
const BRANCH = '╰╴';
const TRUNK_END = '▔ ';

function indent(depth: number): string {
  return depth === 0 ? '' : TRUNK.repeat(depth - 1) + BRANCH;
}

/** --tree: draws the directories that lead to each entry of a list or a count. */
export function treeFraming(spec: OutputSpec): Framing {
  const newline = newlineOf(spec);
  /** The directories of the last entry, outermost first. */
  let opened: string[] = [];
  /** The row that closes all but the outermost `depth` directories. */
  const closingRow = (depth: number): string =>
    depth === opened.length ? '' : TRUNK.repeat(depth) + TRUNK_END.repeat(opened.length - depth - 1);
  return {
    open({ path, members }) {
      if (spec.report === 'count' && !spec.withFilename && members.length === 0) return '';
      const directories = path.split(/\/+/).slice(0, -1);
      let shared = 0;
      while (shared < directories.length && directories[shared] === opened[shared]) shared++;
      const ending = closingRow(shared);
      const rows = ending === '' ? [] : [ending];
      if (shared === 0 && directories.length + opened.length > 0) rows.push('');
      for (let depth = shared; depth < directories.length; depth++)
        rows.push(indent(depth) + printable(directories[depth], spec) + spec.pathSeparator);
      opened = directories;
      return [...rows, indent(directories.length)].join(newline);
    },
    finish: () => closingRow(0) + newline,
  };
}
