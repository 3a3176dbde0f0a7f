import { UGREP_BEHAVIOR } from '../../build/options/behaviors/ugrep.js';
import { createWalker } from '../../build/walk/walker.js';

/** What `ugrep -r` asks of the walk. */
export const RECURSIVE = {
  roots: [''],
  expandGlobs: true,
  trimDot: true,
  directories: 'descend',
  minDepth: 1,
  maxDepth: Infinity,
  follow: 'roots',
  devices: 'roots',
  hidden: false,
  globs: [],
  selectsByMagic: false,
  opensArchives: false,
  ignoreFiles: [],
  ignoreParents: true,
  gitEnvironment: { GIT_CONFIG_NOSYSTEM: '1' },
  minSize: 0,
  maxSize: Infinity,
  includeFileSystems: [],
  excludeFileSystems: [],
  behavior: UGREP_BEHAVIOR.walk,
};

/** Walks in `cwd` to the end. `onFile` sees each file as it is handed out. */
export async function walk(cwd, changes = {}, onFile = () => {}, listing = undefined) {
  const warnings = [];
  const warn = ({ path, message }) => warnings.push(`${path}: ${message}`);
  const notices = [];
  const notify = ({ path, message }) => notices.push(`${path}: ${message}`);
  const walker = await createWalker({ ...RECURSIVE, cwd, ...changes }, { warn, notify }, listing);
  const files = [];
  for (let file = walker.next(); file !== undefined; file = walker.next()) {
    files.push(file);
    onFile(file, walker);
  }
  return { files, paths: files.map((file) => file.path), warnings, notices };
}

/** Rules from -g's notation. A leading `~` takes back earlier rules, as `!` does in a list. */
export function globRules(text, caseless = false) {
  return text.split(',').map((word) => {
    const [, negated, excluded, glob, slash] = /^(~?)(\^?)(.*?)(\/?)$/.exec(word);
    const action = excluded ? 'exclude' : 'include';
    return { glob, action, target: slash ? 'directories' : 'files', caseless, negated: negated !== '' };
  });
}
