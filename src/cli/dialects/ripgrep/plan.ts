// From ripgrep's settings to a `Plan`. `resolvePlan` reads the options that ugrep has too, and the rest is added here.
import type { InputSpec } from '../../../input/spec.js';
import { Kernel } from '../../../kernel/kernel.js';
import { compilePattern } from '../../../match/compile.js';
import { resolvePlan } from '../../../options/resolve.js';
import type { Surroundings } from '../../../options/surroundings.js';
import type { RipgrepStyle } from '../../../output/ripgrep/spec.js';
import type { Plan } from '../../../schedule/plan.js';
import type { SelectSpec } from '../../../search/spec.js';
import type { RipgrepRules } from '../../../walk/spec.js';
import type { Operands } from './operands.js';
import { contextOf, resolveRipgrepOutput } from './output.js';
import { isPerl, resolvePatterns, withRipgrepErrors } from './patterns.js';
import type { RipgrepSettings } from './settings.js';

export type RipgrepPlan = Plan & { readonly output: { readonly style: RipgrepStyle } };

async function ripgrepRulesOf(settings: RipgrepSettings): Promise<RipgrepRules> {
  const { obeysVcsIgnore, typeChanges } = settings;
  return {
    overrides: [
      ...settings.overrides.map((glob) => ({ glob, caseless: settings.globsIgnoreCase })),
      ...settings.caselessOverrides.map((glob) => ({ glob, caseless: true })),
    ],
    dotIgnore: settings.obeysDotIgnore,
    vcsIgnore: obeysVcsIgnore,
    gitExclude: obeysVcsIgnore && settings.obeysGitExclude,
    globalExcludes: obeysVcsIgnore && settings.obeysGlobalExcludes,
    parents: settings.ignoreParents,
    requiresGit: settings.requiresGit,
    extraFiles: settings.obeysExtraIgnores ? settings.extraIgnores : [],
    caseless: settings.ignoreRulesAreCaseless,
    reportsIgnoreErrors: settings.reportsIgnoreErrors,
    types: typeChanges.length > 0 ? (await import('./types.js')).typeRulesOf(typeChanges) : [],
    sameFileSystem: settings.sameFileSystem,
  };
}

function inputOf(base: InputSpec, settings: RipgrepSettings, operands: Operands, spansLines: boolean): InputSpec {
  const { encoding, binary, preprocessor } = settings;
  const nulDetection = {
    named: operands.paths,
    others: binary === 'search' ? 'convert' : 'quit',
    headOnly: operands.areMapped,
    headOnlyAlways: spansLines,
  } as const;
  return {
    ...base,
    detection: encoding === 'none' ? 'none' : 'web-mark',
    encoding: encoding === 'none' ? undefined : encoding,
    nulDetection: binary === 'text' || settings.nullData ? undefined : nulDetection,
    archiveDepth: 0,
    decompress: settings.decompress ? 'any-suffix' : undefined,
    preprocessor: preprocessor === undefined ? undefined : { command: preprocessor, globs: settings.preprocessorGlobs },
  };
}

function selectOf(
  { select: base, pattern }: Plan,
  settings: RipgrepSettings,
  { mode }: RipgrepStyle,
  spansLines: boolean,
): SelectSpec {
  const { anyLine, maxCount, includesZero } = settings;
  const { before, after } = contextOf(settings);
  const showsLines = mode === 'lines' || mode === 'json';
  // Where ripgrep tries one line at a time, it looks for no more matches once -m is reached.
  const goesByLine = anyLine || settings.stopsAtNonmatch || settings.nullData || (isPerl(pattern) && !spansLines);
  const selectsInTrailingContext = maxCount < Infinity && !goesByLine;
  return {
    ...base,
    before: showsLines ? before : 0,
    after: showsLines || selectsInTrailingContext ? after : 0,
    unit: spansLines && maxCount < Infinity ? 'matches' : 'lines',
    minCount: mode.startsWith('count') && !includesZero ? 1 : 0,
    selectsInTrailingContext,
    stopsAtNonmatch: settings.stopsAtNonmatch,
    terminatorEndsMatch: true,
  };
}

export async function planOf(
  settings: RipgrepSettings,
  patterns: readonly string[],
  operands: Operands,
  surroundings: Surroundings,
): Promise<RipgrepPlan> {
  const base = await resolvePlan({ ...settings, paths: operands.paths }, { ...surroundings, prefersInput: false });
  const pattern = await resolvePatterns(base.pattern, settings, patterns);
  // ripgrep reads and counts differently when a match can span lines, and only compiling tells whether one can.
  const spansLines =
    settings.multiline && (await withRipgrepErrors(pattern, compilePattern(pattern, new Kernel()))).matcher.spansLines;
  const output = resolveRipgrepOutput(base.output, settings, operands, surroundings);
  return {
    ...base,
    pattern,
    walk: {
      ...base.walk,
      ripgrepRules: await ripgrepRulesOf(settings),
      gitEnvironment: { ...surroundings.environment },
      expandGlobs: false,
      opensArchives: false,
      guardedInputLabel: undefined,
      outputFile: settings.mode === 'files' ? undefined : base.walk.outputFile,
      // ripgrep would search a named file while it appends to it. That is refused, and not in silence.
      behavior: { ...base.walk.behavior, reportsOutputFile: operands.isOneFile || operands.areMapped },
    },
    input: inputOf(base.input, settings, operands, spansLines),
    select: selectOf({ ...base, pattern }, settings, output.style, spansLines),
    output,
    maxFiles: output.report === 'quiet' ? 1 : Infinity,
  };
}
