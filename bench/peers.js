// Makes a workload from arguments that mean the same to us and to our peers.

export const RG = 'rg --no-ignore';
// GNU grep also matches the globs against the operand, which may lie in `.cache`.
const GREP_TREE = `grep -r --exclude='.*' --exclude-dir='.[!c]*'`;

/** On a single file, which of ripgrep's two ways to read is faster depends on the host. */
export function ripgrepOnFile(args) {
  return Object.fromEntries(['--mmap', '--no-mmap'].map((way) => [`rg ${way}`, `${RG} ${way} ${args}`]));
}

/** A search whose arguments mean the same to all four programs. */
export function ofFile(name, args, grepSyntax = '-E') {
  const peers = {
    ...ripgrepOnFile(`--include-zero ${args}`),
    ugrep: `ugrep ${args}`,
    grep: `grep ${grepSyntax} ${args}`,
  };
  return { name, command: `ug ${args}`, peers };
}

/** The same for a tree. ripgrep needs no flags to recurse and to skip binary files. */
export function ofTree(name, args) {
  const peers = { rg: `${RG} ${args}`, ugrep: `ugrep -rI ${args}`, grep: `${GREP_TREE} -IE ${args}` };
  return { name, command: `ug -rI ${args}`, peers };
}

export function againstUgrep(name, args, others = {}) {
  return { name, command: `ug ${args}`, peers: { ...others, ugrep: `ugrep ${args}` } };
}

export const withoutStart = (workload) => ({ ...workload, withoutStart: true });
