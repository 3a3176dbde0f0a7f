/** Describes an input, which `openInput` can then open. Plain data, so that it can cross threads. */
export interface InputFile {
  /** As it is shown; relative to `InputSpec.cwd` unless absolute. */
  readonly path: string;
  /**
   * `disk`: a regular file on a file system where a short read means the end, which saves the last read.
   * `piecemeal`: a regular file on any other, such as FUSE, where only an empty read does.
   * `stream`: anything else that is read until it returns nothing, such as a pipe, a device or a file in /proc.
   * `stdin`: standard input, or what the caller gives in its place. Its path is `-`.
   * `memory`: a file whose `content` the caller gives.
   * `git`: a file of a commit. Its path starts with the revision.
   */
  readonly kind: 'disk' | 'piecemeal' | 'stream' | 'stdin' | 'memory' | 'git';
  readonly content?: Uint8Array;
  /** The content was a string, so it is UTF-8 whatever the options say or the text declares. */
  readonly isUtf8?: boolean;
  /** Its name did not select it: it is searched only if it starts with one of `InputSpec.magic.include`. */
  readonly needsMagic: boolean;
  /** The user named it, as opposed to a folder that holds it. */
  readonly isNamed?: boolean;
  /** Its kind comes from a listing that is not trusted, so opening it must not follow a link or block on a pipe. */
  readonly noFollow?: boolean;
  /** The file is open already, and is read through this descriptor. Set by `shareInput`. */
  readonly descriptor?: number;
  /** Which file that is. Without the descriptor, opening it fails if another has taken its name. */
  readonly identity?: string;
  /** For the kind `git`: the id of its content, and the folders that hold its repository's objects. */
  readonly blob?: { readonly id: string; readonly objectFolders: readonly string[] };
  /** Only this much of the file is read. Made by `Reader.split`. */
  readonly part?: MembersPart;
}

/** A run of the entries in a zip file's directory. */
export interface MembersPart {
  readonly kind: 'members';
  readonly entries: readonly ZipEntry[];
  /** Node's thread pool unpacks them while they are searched. */
  readonly unpacksInBackground: boolean;
}

/** What a zip's directory says of one file. */
export interface ZipEntry {
  readonly name: string;
  readonly flags: number;
  readonly method: number;
  readonly size: number;
  readonly crc: number;
  readonly packedSize: number;
  readonly headerOffset: number;
}

/** A program that turns a file into the text that is searched (--filter). */
export interface Filter {
  /** In lower case and without the dot; `*` stands for every file. */
  readonly extensions: readonly string[];
  /** The program and its arguments. `%` stands for the path. */
  readonly command: readonly string[];
}

export interface MagicLabel {
  readonly label: string;
  readonly magic: string;
  /** It also overrides an extension that the file has. */
  readonly always: boolean;
}

/** ripgrep's way with binary data, which may turn up anywhere in a source. It reports through `Source.nul`. */
export interface NulDetection {
  /** The paths that the user named. They, and standard input, always get `convert`. */
  readonly named: readonly string[];
  readonly others: NulAction;
  /** Only the head is examined of a regular file that needs no decoding, as when ripgrep maps it into memory. */
  readonly headOnly: boolean;
  /** Only the head is examined of any source, as in ripgrep's multi-line search. */
  readonly headOnlyAlways: boolean;
}

/** At a NUL, `quit` stops reading the source. `convert` reads on, and each NUL ends a line. */
export type NulAction = 'quit' | 'convert';

/** A program that is given each file's path, and whose output is searched in its place (ripgrep's --pre). */
export interface Preprocessor {
  readonly command: string;
  /** Choose the files, as ripgrep's -g does. Without any, it is every file. */
  readonly globs: readonly string[];
}

/** How files become searchable bytes. Plain data. */
export interface InputSpec {
  /** What relative paths are relative to; undefined for the process's own directory. */
  readonly cwd?: string;
  /** What standard input is called. */
  readonly label: string;
  /**
   * What decides the encoding. `guess`: a byte order mark, else the content. `mark`: only a mark. `web-mark`: only a
   * mark of the WHATWG Encoding Standard, which has no UTF-32. `none`: nothing in the source.
   */
  readonly detection: 'guess' | 'mark' | 'web-mark' | 'none';
  /** --encoding, by its canonical name. */
  readonly encoding?: string;
  /**
   * What makes a source binary: `content` is a NUL or bytes that do not read as text. `nul-ends-lines` is `nul`, and
   * each NUL in a binary source then ends a line, as in GNU grep. `early-nul` is a NUL in the first 1,024 bytes, as in
   * pcregrep.
   */
  readonly binaryRule: 'content' | 'nul' | 'nul-ends-lines' | 'early-nul' | 'never';
  /** The search passes over binary sources (-I), which therefore count as left out. */
  readonly skipsBinary?: boolean;
  /** Goes with the `binaryRule` `never`. */
  readonly nulDetection?: NulDetection;
  /** Find each file's size, which takes a system call, and pass it on as `Source.size`. */
  readonly needsSize?: boolean;
  /** Byte regexes for the start of a file (-M). */
  readonly magic: { readonly include: readonly string[]; readonly exclude: readonly string[] };
  /** How many levels of archives are opened: 0 without -z, else --zmax. */
  readonly archiveDepth: number;
  /** Without -z, a compressed file that `isNamed` is read with this `archiveDepth`. */
  readonly namedArchiveDepth?: number;
  /**
   * With an `archiveDepth` of 0, compressed files can still be read as their content, with archives left closed:
   * `content` takes every format that it recognises (zgrep), `suffix` only `.gz` and `.bz2` files (pcregrep), and
   * `any-suffix` every format that the file's name claims (ripgrep).
   */
  readonly decompress?: 'content' | 'suffix' | 'any-suffix';
  readonly preprocessor?: Preprocessor;
  readonly filters: readonly Filter[];
  readonly magicLabels: readonly MagicLabel[];
  /** A `noFollow` file that is gone, or is no regular file, is no error. Git's index lists such files. */
  readonly skipsMissingFiles?: boolean;
  /** Inputs may be of the kind `git`. */
  readonly readsGitObjects?: boolean;
  /** Read documents as their text, as `ug+` does. */
  readonly documents: boolean;
}

/** Whether it is a regular file of the file system. */
export function isStored({ kind }: InputFile): boolean {
  return kind === 'disk' || kind === 'piecemeal';
}

export const STANDARD_INPUT_FILE: InputFile = { path: '-', kind: 'stdin', needsMagic: false };

export function hasMagic({ magic }: InputSpec): boolean {
  return magic.include.length + magic.exclude.length > 0;
}
