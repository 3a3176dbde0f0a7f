// The interactive search, `ug -Q`.
import { isatty } from 'node:tty';
import { OptionError } from '../base/errors.js';
import { ListReader } from '../options/lists.js';
import { resolvePlan } from '../options/resolve.js';
import type { Settings } from '../options/settings.js';
import type { Surroundings } from '../options/surroundings.js';
import type { Destination } from '../output/destination.js';
import { SearchHost } from '../schedule/host.js';
import type { Plan } from '../schedule/plan.js';
import { themeOf } from './draw/theme.js';
import type { Feed, StartSearch } from './search/feed.js';
import { plainBytesOf, type Row, spansOf } from './search/rows.js';
import { Spool } from './search/spool.js';
import { Session } from './session.js';
import { firstQuery, settingsOf } from './state/query.js';
import { isSelected, type Selection } from './state/state.js';
import { loadWidths } from './text/glyphs.js';
import { paint } from './text/spans.js';

/** Runs until the user leaves, then prints the selected lines. A signal, or CTRL-C's, is raised again instead. */
export async function runQuery(settings: Settings, surroundings: Surroundings, output: Destination): Promise<void> {
  const onScreen = { ...surroundings, terminal: { columns: 0 } };
  const lists = new ListReader(onScreen);
  const resolve = (wanted: Settings): Promise<Plan> => resolvePlan(wanted, onScreen, lists);
  const query = firstQuery(settings, onScreen);
  // Mistakes on the command line are reported as usual, before the screen is taken.
  const [plan] = await Promise.all([resolve(settingsOf(query)), loadWidths()]);
  const theme = themeOf(plan.output.colors);

  const spool = plan.walk.roots.includes('-') ? spoolInput() : undefined;
  const host = new SearchHost();
  const start: StartSearch = (wanted, signal, follows) =>
    host.search(wanted, {
      signal,
      input: wanted.walk.roots.includes('-') ? spool?.replay(signal, follows) : undefined,
    });
  try {
    const ending = await new Session(query, theme, { resolve, start }).run();
    if (ending.kind === 'signal') process.kill(process.pid, ending.signal);
    else if (ending.feed)
      await printSelection(ending.feed, ending.selection, output, surroundings.terminal !== undefined);
  } finally {
    spool?.close();
    host.close();
  }
}

function spoolInput(): Spool {
  if (isatty(0)) throw new OptionError('-Q takes its keys from the terminal, so it cannot search the terminal too');
  return new Spool(process.stdin);
}

async function printSelection(
  feed: Feed,
  selection: Selection,
  output: Destination,
  toTerminal: boolean,
): Promise<void> {
  const bytesOf = (row: Row): Buffer =>
    toTerminal ? Buffer.from(`${paint(spansOf(row), { width: Infinity })}\n`) : plainBytesOf(row);
  if (!selection.all) feed.stop();
  let index = 0;
  for await (const rows of feed.drain()) {
    output.write(Buffer.concat(rows.filter(() => isSelected(selection, index++)).map(bytesOf)));
  }
}
