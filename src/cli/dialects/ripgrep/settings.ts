import { RIPGREP_BEHAVIOR } from '../../../options/behaviors/ripgrep.js';
import { defaultSettings, type Settings } from '../../../options/settings.js';
import type { ColorChange } from '../../../output/ripgrep/colors.js';
import type { RipgrepStyle } from '../../../output/ripgrep/spec.js';

export const GENERATED_KINDS = [
  'man',
  'complete-bash',
  'complete-zsh',
  'complete-fish',
  'complete-powershell',
] as const;

export type GeneratedKind = (typeof GENERATED_KINDS)[number];
export type SearchMode = Exclude<RipgrepStyle['mode'], 'quiet'>;

/** One use of --type-add, --type-clear, -t or -T. Their order matters. */
export interface TypeChange {
  readonly action: 'add' | 'clear' | 'include' | 'exclude';
  readonly text: string;
}

/** What ripgrep's options say, where ugrep's settings have no field of the same meaning. */
export interface RipgrepSettings extends Settings {
  /** What the command does. Of the options that set it, the last wins. */
  mode: SearchMode | 'files' | 'type-list' | GeneratedKind;
  /** A question about the program, which wins over `mode`. */
  question?: 'short-help' | 'long-help' | 'short-version' | 'long-version' | 'pcre2-version';
  readsConfig: boolean;
  debug: boolean;

  /** -e and -f, in order. */
  patternSources: { readonly text: string; readonly isFile: boolean }[];
  engine: 'default' | 'pcre2' | 'auto';
  fixedStrings: boolean;
  crlf: boolean;
  stopsAtNonmatch: boolean;

  preprocessor?: string;
  preprocessorGlobs: string[];
  /** What happens at a NUL: `auto` skips the rest of a file unless it was named, `search` never does. */
  binary: 'auto' | 'search' | 'text';
  /** Whether ripgrep would map files into memory, which changes where it looks for a NUL. */
  mmap?: boolean;

  overrides: string[];
  caselessOverrides: string[];
  typeChanges: TypeChange[];
  /** How many times -u was given. */
  unrestricted: number;
  obeysDotIgnore: boolean;
  obeysVcsIgnore: boolean;
  obeysGitExclude: boolean;
  obeysGlobalExcludes: boolean;
  obeysExtraIgnores: boolean;
  extraIgnores: string[];
  ignoreRulesAreCaseless: boolean;
  reportsIgnoreErrors: boolean;
  requiresGit: boolean;
  sameFileSystem: boolean;

  /** -C, which -A and -B override. */
  context?: number;
  column?: boolean;
  vimgrep: boolean;
  trim: boolean;
  includesZero: boolean;
  maxColumns: number;
  previewsLongLines: boolean;
  template?: string;
  pathSeparator?: string;
  colorChanges: ColorChange[];
  urlFormat: string;
  hostnameProgram: string;
}

export function isGeneratedKind(mode: string): mode is GeneratedKind {
  return GENERATED_KINDS.some((kind) => kind === mode);
}

// prettier-ignore
export function startingSettings(): RipgrepSettings {
  return {
    ...defaultSettings(),
    behavior: RIPGREP_BEHAVIOR, label: '<stdin>', directories: 'recurse', emptyMatches: true, binaryFiles: 'text',

    mode: 'lines', readsConfig: true, debug: false,

    patternSources: [], engine: 'default', fixedStrings: false, crlf: false, stopsAtNonmatch: false,

    preprocessorGlobs: [], binary: 'auto',

    overrides: [], caselessOverrides: [], typeChanges: [], unrestricted: 0, obeysDotIgnore: true, obeysVcsIgnore: true,
    obeysGitExclude: true, obeysGlobalExcludes: true, obeysExtraIgnores: true, extraIgnores: [],
    ignoreRulesAreCaseless: false, reportsIgnoreErrors: true, requiresGit: true, sameFileSystem: false,

    vimgrep: false, trim: false, includesZero: false, maxColumns: 0, previewsLongLines: false, colorChanges: [],
    urlFormat: '', hostnameProgram: '',
  };
}
