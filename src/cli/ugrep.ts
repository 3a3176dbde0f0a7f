// The commands `ug`, `ugrep`, `ug+` and `ugrep+`.
import { OptionError } from '../base/errors.js';
import { IS_WINDOWS } from '../base/system.js';
import { parseArguments, type Arguments } from '../options/arguments.js';
import { expandHome } from '../options/home.js';
import { apply, check, inputOverrideOf, nameOf, type Occurrence, settingsOf } from '../options/option.js';
import { resolvePlan } from '../options/resolve.js';
import { defaultSettings, type Settings } from '../options/settings.js';
import { setOption, UGREP_GRAMMAR } from '../options/table.js';
import { COMPLETIONS, DIALECT, GREP, HELP, SAVE_CONFIG, TRUST, VERSION } from '../options/table/commands.js';
import { configsToLoad } from './config/find.js';
import type { ConfigLine } from './config/parse.js';
import { EXIT_FOUND, type Invocation } from './invocation.js';
import { printResult, printMessage } from './messages.js';
import { search } from './search.js';

/** `ug` and `ug+` are for interactive use; `ugrep` and `ugrep+` are for scripts. */
function isInteractive({ program }: Invocation): boolean {
  return !program.startsWith('ugrep');
}

function startingSettings(invocation: Invocation): Settings {
  const settings = { ...defaultSettings(), documents: invocation.program.endsWith('+') };
  if (!isInteractive(invocation)) return settings;
  return { ...settings, hints: true, decompressNamed: true, pretty: 'auto', sort: { key: 'name', reversed: false } };
}

function refuseMisplaced({ option }: Occurrence): void {
  if (option === TRUST) throw new OptionError('trust=DIR belongs in the .ugrep file at home');
  if (option === DIALECT || option === GREP) throw new OptionError(`${nameOf(option)} must be the first argument`);
}

/** The first operand is the pattern, unless an option before it gave one, or -e gives one after it or in a config. */
function takeOperands(settings: Settings, { occurrences, operands, leading }: Arguments, lines: ConfigLine[]): void {
  const patternOptions = occurrences.filter(({ option, negated }) => option.givesPattern && !negated);
  const isGivenBefore = patternOptions.some((occurrence) => occurrences.indexOf(occurrence) < leading);
  const isGivenElsewhere =
    settings.matchAll || [...lines, ...patternOptions].some(({ option }) => option.longs.includes('regexp'));
  const needsPattern = !settings.query && !isGivenBefore && !isGivenElsewhere;
  if (needsPattern && operands.length === 0) throw new OptionError('no PATTERN was given; --help shows the usage');
  if (needsPattern) settings.pattern = operands[0];
  settings.paths = needsPattern ? operands.slice(1) : operands;
  if (settings.paths.includes('')) throw new OptionError('a FILE cannot be the empty string');
}

/** Applies the configs in force, and then the command line. Returns the lines of the configs. */
async function applyAll(settings: Settings, given: Occurrence[], invocation: Invocation): Promise<ConfigLine[]> {
  const files = configsToLoad(given, isInteractive(invocation), invocation.surroundings);
  const lines =
    files.length > 0 ? await (await import('./config/index.js')).applyConfigs(settings, files, given, invocation) : [];
  // Only the command line can let an edit reach what git could not restore.
  if (settingsOf(given).edit) setOption(settings, 'ignore-files', true);
  for (const occurrence of given) {
    apply(settings, occurrence);
    await check(occurrence);
  }
  return lines;
}

/** Only the command line counts: a config that has `file-type=ts` must not make `cmd | ug x` ignore its pipe. */
function prefersInput(
  given: readonly Occurrence[],
  { edit }: Settings,
  { surroundings, inputIsSocket }: Invocation,
): boolean {
  const overrides = given.map(inputOverrideOf);
  // On Windows it may be a shell's pipe, and then an edit was not meant for the working directory.
  const mayPassOverSocket = inputIsSocket === true && !(IS_WINDOWS && edit);
  const isOverridden = overrides.includes('always') || (mayPassOverSocket && overrides.includes('socket'));
  return surroundings.prefersInput === true && !isOverridden;
}

async function runWithSettings(settings: Settings, invocation: Invocation): Promise<number> {
  if (settings.query) {
    if (settings.edit) throw new OptionError(`--${settings.edit} cannot be combined with -Q`);
    await (await import('../tui/index.js')).runQuery(settings, invocation.surroundings, invocation.output);
    return EXIT_FOUND;
  }
  const plan = await resolvePlan(settings, invocation.surroundings);
  if (settings.replace !== undefined && !settings.replaceIsLiteral) {
    const hint = (await import('../replace/format-check.js')).groupSyntaxHint(settings.replace);
    if (hint !== undefined) printMessage(invocation, hint);
  }
  return (settings.edit ? (await import('./edit-files.js')).editFiles : search)(plan, settings, invocation);
}

export async function runUgrep(invocation: Invocation): Promise<number> {
  const parsed = parseArguments(invocation.args, UGREP_GRAMMAR);
  const given = parsed.occurrences;
  const infoRequest = given.find(({ option }) => option === HELP || option === VERSION || option === COMPLETIONS);
  if (infoRequest) return printResult(invocation, (await import('./help/answer.js')).answerTo(infoRequest, invocation));
  given.forEach(refuseMisplaced);

  const settings = startingSettings(invocation);
  const { surroundings } = invocation;
  const lines = await applyAll(settings, given, invocation);
  if (settings.fileTypes.includes('list')) {
    return printResult(invocation, (await import('../walk/file-types.js')).describeFileTypes());
  }
  const save = given.findLast(({ option }) => option === SAVE_CONFIG);
  if (save) return (await import('./config/index.js')).saveConfig(save.value, lines, given, invocation);

  takeOperands(settings, parsed, lines);
  expandHome(settings, surroundings);
  if (lines.length > 0) await (await import('./config/index.js')).confineWalk(settings, lines, given, invocation);
  return runWithSettings(settings, {
    ...invocation,
    surroundings: { ...surroundings, prefersInput: prefersInput(given, settings, invocation) },
  });
}
