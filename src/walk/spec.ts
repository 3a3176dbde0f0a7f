import type { Warning } from '../base/errors.js';
import type { PatternSpec } from '../pattern/spec.js';

/** One glob of -g, --include and similar options, without its `!` or `^`. */
export interface GlobRule {
  readonly glob: string;
  readonly action: 'include' | 'exclude';
  readonly target: 'files' | 'directories';
  readonly caseless: boolean;
  /** A `!` line in a list of globs. It overrides earlier rules of the same action and target. */
  readonly negated: boolean;
}

/** pcregrep's regexes for the names of files and folders. */
export type NameRegexes = Readonly<Partial<Record<'include' | 'exclude' | 'include-dir' | 'exclude-dir', PatternSpec>>>;

export type SortKey = 'name' | 'size' | 'used' | 'changed' | 'created' | 'best' | 'list';

export interface WalkHooks {
  warn(warning: Warning): void;
  /** A message that is not an error, and leaves the exit status alone. */
  notify?(notice: Warning): void;
}

/** What the dialects do differently in a walk. */
export interface WalkBehavior {
  /** Globs and name regexes apply to the roots as they do to what is below them. */
  readonly filtersRoots: boolean;
  /** Meeting the output file is an error. Otherwise the file is skipped without a message. */
  readonly reportsOutputFile: boolean;
  /** A followed link that has no target is an error. Otherwise it is skipped without a message. */
  readonly reportsBrokenLinks: boolean;
  /** A link to a folder that is being walked gets a notice. It is never followed. */
  readonly reportsLoops: boolean;
}

/** Which files are searched, and in what order. Plain data. */
export interface WalkSpec {
  /** What relative paths are relative to; undefined for the process's own directory. */
  readonly cwd?: string;
  /** The FILE arguments. `-` is standard input, and the empty string is the working directory, shown without `./`. */
  readonly roots: readonly string[];
  /** Expand a root that names no file and looks like a glob. */
  readonly expandGlobs: boolean;
  /** Leave out a leading `./` when showing paths, as ugrep does and GNU grep does not. */
  readonly trimDot: boolean;
  /** What happens to a directory among the roots. */
  readonly directories: 'descend' | 'skip' | 'warn';
  /** A directory's own files are at depth 1. Without -r, `maxDepth` is 1. */
  readonly minDepth: number;
  readonly maxDepth: number;
  /** Which symbolic links are followed: -p, -r, -S, -R. Each includes the one before. */
  readonly follow: 'none' | 'roots' | 'files' | 'all';
  /** The real path of a folder. A link below a root that leads out of that folder is skipped with a warning. */
  readonly confineTo?: string;
  /** Which devices, FIFOs and sockets are read. */
  readonly devices: 'none' | 'roots' | 'all';
  readonly hidden: boolean;
  readonly globs: readonly GlobRule[];
  readonly nameRegexes?: NameRegexes;
  /** A file that no glob includes may still be selected by its first bytes (-M). */
  readonly selectsByMagic: boolean;
  /** Archives are opened (-z), so include globs apply to their members instead. */
  readonly opensArchives: boolean;
  /** Names of ignore files, such as `.gitignore`; empty when none are obeyed. */
  readonly ignoreFiles: readonly string[];
  /** Also obey the work tree's parent folders, `.git/info/exclude` and git's global excludes. */
  readonly ignoreParents: boolean;
  /** The environment variables that git's configuration depends on, such as HOME. */
  readonly gitEnvironment: Readonly<Record<string, string | undefined>>;
  readonly minSize: number;
  readonly maxSize: number;
  /** A path on each file system that is searched, and on each that is skipped. */
  readonly includeFileSystems: readonly string[];
  readonly excludeFileSystems: readonly string[];
  /** The file that receives the output, which is never searched. */
  readonly outputFile?: { readonly device: number; readonly inode: number };
  /** If set, standard input is refused when it is the output file, and the error calls it by this name. */
  readonly guardedInputLabel?: string;
  readonly behavior: WalkBehavior;
  readonly sort?: { readonly key: SortKey; readonly reversed: boolean };
}
