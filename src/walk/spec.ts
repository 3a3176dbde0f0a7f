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
  /** If set, a glob with a `/` starts from this absolute folder, and from no other. */
  readonly base?: string;
}

/** pcregrep's regexes for the names of files and folders. */
export type NameRegexes = Readonly<Partial<Record<'include' | 'exclude' | 'include-dir' | 'exclude-dir', PatternSpec>>>;

/** ripgrep's filters, the strongest first. The first to say anything about a path decides, even for a hidden name. */
export interface RipgrepRules {
  /** -g: lines of an ignore file in the working directory, but with the opposite meaning. The last match wins. */
  readonly overrides: readonly Override[];
  /** `.rgignore` and `.ignore`. */
  readonly dotIgnore: boolean;
  /** `.gitignore`, which here hides tracked files too. */
  readonly vcsIgnore: boolean;
  /** `.git/info/exclude`. */
  readonly gitExclude: boolean;
  readonly globalExcludes: boolean;
  /** Ignore files whose rules hold everywhere, the weakest first. */
  readonly extraFiles: readonly string[];
  /** Globs for the names of files. The last match wins. They also exclude what an ignore file lets in. */
  readonly types: readonly Pick<GlobRule, 'glob' | 'action'>[];
  /** The ignore files in the folders above a root are obeyed too. */
  readonly parents: boolean;
  /** Git's rules hold only in and below a folder that has `.git` or `.jj`. */
  readonly requiresGit: boolean;
  /** Ignore files match in any case, except `extraFiles`. */
  readonly caseless: boolean;
  readonly reportsIgnoreErrors: boolean;
  /** No folder is entered that is on another file system than its root. */
  readonly sameFileSystem: boolean;
}

export interface Override {
  /** It excludes if it starts with `!`. */
  readonly glob: string;
  readonly caseless: boolean;
}

export interface ChangedFiles {
  readonly kind: 'changed';
  /** Undefined for HEAD, which need not exist yet. `main...` is the commit at which HEAD left `main`. */
  readonly revision?: string;
  readonly includesUntracked: boolean;
}

/** The files that git offers to the walk, in place of all those on disk. */
export type GitFiles =
  { readonly kind: 'tracked' } | ChangedFiles | { readonly kind: 'revision'; readonly revision: string };

export type SortKey = 'name' | 'size' | 'used' | 'changed' | 'created' | 'best' | 'list';

export interface WalkHooks {
  warn(warning: Warning): void;
  /** A message that is not an error, and leaves the exit status alone. */
  notify?(notice: Warning): void;
  /** Gets all the entries of each folder that is read, whatever the filters say. */
  listed?(prefix: string, entries: readonly { readonly name: string }[]): void;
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
  /** Such a link is an error instead, even if a filter would skip it. */
  readonly failsOnLoops?: boolean;
  /** With no operand, the walk's messages start each path with `./`, though the output does not. */
  readonly dotsPathsInMessages?: boolean;
  /** The limits on size and age do not apply to the roots. */
  readonly searchesRootsOfAnySize?: boolean;
  /** `sort` orders all files as one list. Otherwise it orders each folder's files, and then its subfolders. */
  readonly sortsAcrossFolders?: boolean;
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
  /** `maxDepth` is 1 only for want of -r, so the subfolders count as left out. */
  readonly lacksRecursion?: boolean;
  /** Nothing is selected in the folders of git, Mercurial, Jujutsu and Subversion, whatever leads there. */
  readonly avoidsVersionControl?: boolean;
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
  /** The same, for the files among the roots alone. */
  readonly opensNamedArchives?: boolean;
  /** Names of ignore files, such as `.gitignore`; empty when none are obeyed. */
  readonly ignoreFiles: readonly string[];
  /** The lines of an ignore file that came from standard input. They hold everywhere. */
  readonly ignoreRules?: readonly string[];
  /** Also obey the work tree's parent folders, `.git/info/exclude` and git's global excludes. */
  readonly ignoreParents: boolean;
  /** If set, it takes the place of `globs` and `ignoreFiles`. */
  readonly ripgrepRules?: RipgrepRules;
  readonly git?: GitFiles;
  /** The environment variables that git and its configuration depend on, such as HOME. */
  readonly gitEnvironment: Readonly<Record<string, string | undefined>>;
  readonly minSize: number;
  readonly maxSize: number;
  /** Files must have been modified strictly between these times, in milliseconds since 1970. */
  readonly modified?: { readonly after: number; readonly before: number };
  /** A path on each file system that is searched, and on each that is skipped. */
  readonly includeFileSystems: readonly string[];
  readonly excludeFileSystems: readonly string[];
  /** Set if standard output is a file, which is then never searched. Numbers past 2^53 are rounded. */
  readonly outputFile?: { readonly device: number; readonly inode: number };
  /** If set, standard input is refused when it is the output file, and the error calls it by this name. */
  readonly guardedInputLabel?: string;
  readonly behavior: WalkBehavior;
  readonly sort?: { readonly key: SortKey; readonly reversed: boolean };
}
