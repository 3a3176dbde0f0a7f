// The interactive search, `ug -Q`.
//
// `session.ts` connects four parts. `terminal/` reads keys and writes the screen. `state/` holds all that is shown, and
// changes it for each key. `search/` runs the searches that the state calls for. `draw/` renders the state, with
// `text/` for safe, measured text. `view/` opens a result in a pager or editor.
import { isatty } from 'node:tty';
import { OptionError } from '../base/errors.js';
import { ListReader } from '../options/lists.js';
import { resolvePlan } from '../options/resolve.js';
import type { Settings } from '../options/settings.js';
import type { Surroundings } from '../options/surroundings.js';
import type { Destination } from '../output/destination.js';
import { SearchHost } from '../schedule/host.js';
import type { Plan } from '../schedule/plan.js';
import { themeOf } from './draw/highlight.js';
import { InputCache } from './search/input-cache.js';
import { plainBytesOf, type Row, spansOf } from './search/rows.js';
import type { RunningSearch, StartSearch } from './search/running-search.js';
import { runSession } from './session.js';
import { firstQuery, settingsOf } from './state/query.js';
import { isSelected, type Selection } from './state/state.js';
import { loadWidths } from './text/glyphs.js';
import { paint } from './text/spans.js';

/**
 * Runs until the user quits, then prints the selected lines. After a signal or CTRL-C, it raises that signal instead.
 */
export async function runQuery(settings: Settings, surroundings: Surroundings, output: Destination): Promise<void> {
  const host = new SearchHost();
  host.startEarly();
  await runOn(host, settings, surroundings, output).finally(() => host.close());
}

async function runOn(
  host: SearchHost,
  settings: Settings,
  surroundings: Surroundings,
  output: Destination,
): Promise<void> {
  const onScreen = { ...surroundings, terminal: { columns: 0 } };
  const lists = new ListReader(onScreen);
  const resolve = (wanted: Settings): Promise<Plan> => resolvePlan(wanted, onScreen, lists);
  const query = firstQuery(settings, onScreen);
  // Resolve the options before switching screens, so that their errors are printed as usual.
  const [plan] = await Promise.all([resolve(settingsOf(query)), loadWidths()]);
  const theme = themeOf(plan.output.colors);

  const inputCache = plan.walk.roots.includes('-') ? cacheInput() : undefined;
  const start: StartSearch = (wanted, signal, follows) =>
    host.search(wanted, {
      signal,
      input: wanted.walk.roots.includes('-') ? inputCache?.replay(signal, follows) : undefined,
    });
  try {
    const end = await runSession(query, theme, { resolve, start });
    if (end.kind === 'signal') process.kill(process.pid, end.signal);
    else if (end.search) await printSelection(end.search, end.selection, output, surroundings.terminal !== undefined);
  } finally {
    inputCache?.close();
  }
}

function cacheInput(): InputCache {
  if (isatty(0)) throw new OptionError('-Q takes its keys from the terminal, so it cannot search the terminal too');
  return new InputCache(process.stdin);
}

async function printSelection(
  search: RunningSearch,
  selection: Selection,
  output: Destination,
  toTerminal: boolean,
): Promise<void> {
  const bytesOf = (row: Row): Buffer =>
    toTerminal ? Buffer.from(`${paint(spansOf(row), { width: Infinity })}\n`) : plainBytesOf(row);
  if (!selection.all) search.stop();
  let index = 0;
  for await (const rows of search.drain()) {
    output.write(Buffer.concat(rows.filter(() => isSelected(selection, index++)).map(bytesOf)));
  }
}
