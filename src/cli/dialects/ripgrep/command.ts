// ripgrep 15, as `rg`. `arguments.ts` reads the options of `options/` into settings, `plan.ts` makes the same kind of
// plan from them as `ug` does, and this module runs it. The printers are in src/output/ripgrep.
import { OptionError, type Warning } from '../../../base/errors.js';
import { listFiles } from '../../../schedule/list-files.js';
import { runSearch, type SearchHooks, type SearchResult } from '../../../schedule/run.js';
import { createWalker } from '../../../walk/walker.js';
import { EXIT_ERROR, EXIT_FOUND, EXIT_NOT_FOUND, type Invocation } from '../../invocation.js';
import { printMessage, printResult } from '../../messages.js';
import { readSettings } from './arguments.js';
import { fileRows } from './list-files.js';
import { describeWarning, printLines } from './messages.js';
import { operandsOf } from './operands.js';
import { readPatterns, readsPatternsFromInput, RegexError, withRipgrepErrors } from './patterns.js';
import { planOf, type RipgrepPlan } from './plan.js';
import { isGeneratedKind, type RipgrepSettings } from './settings.js';

/** In ripgrep's words, which clients match to tell this from a real error. */
const NOTHING_SEARCHED =
  "No files were searched, which means ripgrep probably applied a filter you didn't expect.\n" +
  'Running with --debug will show why files are being skipped.';

/** Without -e and -f, the first operand is the pattern. */
function takePatternOperand({ patternSources, paths }: RipgrepSettings): void {
  if (patternSources.length > 0) return;
  const text = paths.shift();
  if (text === undefined) throw new OptionError('ripgrep requires at least one pattern to execute a search');
  patternSources.push({ text, isFile: false });
}

/** A watcher hides the files that cannot match from the walk, so after one it takes a plain walk to tell. */
async function selectedNoFile({ walk }: RipgrepPlan, { totals, index }: SearchResult): Promise<boolean> {
  if (totals.sourcesSearched > 0) return false;
  return !index?.skipped || (await createWalker(walk, { warn: () => undefined })).next() === undefined;
}

/** Returns whether the search succeeded. */
async function search(plan: RipgrepPlan, destination: Invocation['output'], hooks: SearchHooks): Promise<boolean> {
  const { pattern, select, output, walk } = plan;
  if (select.maxCount === 0 || (pattern.clauses[0].length === 0 && !select.invert)) return false;
  const result = await withRipgrepErrors(pattern, runSearch(plan, destination, hooks));
  const { totals } = result;
  if (walk.roots[0] === '' && (await selectedNoFile(plan, result))) hooks.warn({ path: '', message: NOTHING_SEARCHED });
  return (
    (output.report === 'files-without-match'
      ? totals.sourcesSearched - totals.sourcesSelected
      : totals.sourcesSelected) > 0
  );
}

/** What `-f -` reads, if that is not the process's standard input. */
async function patternInput(settings: RipgrepSettings, { hooks }: Invocation): Promise<Buffer | undefined> {
  if (hooks?.input === undefined || !readsPatternsFromInput(settings)) return undefined;
  const chunks: Uint8Array[] = [];
  for await (const chunk of hooks.input) chunks.push(chunk);
  return Buffer.concat(chunks);
}

async function run(settings: RipgrepSettings, invocation: Invocation): Promise<number> {
  const { surroundings, watcher, output } = invocation;
  const onlyLists = settings.mode === 'files';
  if (!onlyLists) takePatternOperand(settings);
  const patterns = onlyLists ? [] : readPatterns(settings, surroundings, await patternInput(settings, invocation));
  const operands = operandsOf(settings, surroundings);
  const planned = await planOf(settings, patterns, operands, surroundings);
  const plan = watcher
    ? { ...planned, useIndex: true, watchers: { ...planned.watchers, inProcess: watcher } }
    : planned;
  if (settings.debug) printMessage(invocation, `DEBUG|files are chosen by ${JSON.stringify(plan.walk.ripgrepRules)}`);
  let hasWarned = false;
  const notify = (notice: Warning): void => {
    if (!settings.noMessages) printLines(invocation, describeWarning(notice));
  };
  const warn = (warning: Warning): void => {
    hasWarned = true;
    notify(warning);
  };
  const hooks = { lineBuffered: settings.lineBuffered || plan.output.toTerminal, ...invocation.hooks, warn, notify };
  // The walk takes the empty path for the working directory, so it is not given one.
  if (operands.paths.includes('')) warn({ path: '', message: ': No such file or directory' });
  const found = onlyLists
    ? (await listFiles(plan, fileRows(plan), output, hooks)).totals.sourcesSelected > 0
    : await search(plan, output, hooks);
  if (found && (settings.quiet || !hasWarned)) return EXIT_FOUND;
  return hasWarned ? EXIT_ERROR : EXIT_NOT_FOUND;
}

export async function runRipgrep(invocation: Invocation): Promise<number> {
  const settings = readSettings(invocation);
  const { question, mode } = settings;
  if (question) return printResult(invocation, (await import('./help.js')).answerTo(question, invocation.surroundings));
  if (isGeneratedKind(mode)) return printResult(invocation, (await import('./help.js')).generate(mode));
  if (mode === 'type-list')
    return printResult(invocation, (await import('./types.js')).describeTypes(settings.typeChanges));
  try {
    return await run(settings, invocation);
  } catch (error) {
    if (!(error instanceof RegexError)) throw error;
    printLines(invocation, error.lines);
    return EXIT_ERROR;
  }
}
