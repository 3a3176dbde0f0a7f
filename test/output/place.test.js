import test from 'ava';
import { PlaceTable } from '../../build/input/documents/places.js';
import { render, testRows } from '../support/render.js';

const table = new PlaceTable();
table.add({ label: 'page ', number: 2 }, 1);
table.add({ label: '="\x1b' }, 1);
const FILES = { doc: 'jay\nowl\n', plain: 'owl\n' };
const PLACES = { places: { doc: table } };

testRows(test, [
  ['owl', FILES, 'doc:owl\nplain:owl\n', PLACES],
  ['--place -nB1 owl', FILES, 'doc-page 2-1-jay\ndoc:="\x1b:2:owl\nplain:1:owl\n', PLACES],
  ['--place -ho a', FILES, 'page 2:a\n', PLACES],
  ['--place -h --color=never owl', FILES, '="\\x1b:owl\nowl\n', { ...PLACES, terminal: { columns: 80 } }],
  ['--place --csv owl', FILES, '"doc","\'=""\\x1b","owl"\n"plain","","owl"\n', PLACES],
  ['--place --csv -c owl', FILES, '"doc",1\n"plain",1\n', PLACES],
  ['--place --format=%[at_]P%o%~ jay', FILES, 'at_page 2:jay\n', PLACES],
]);

test('JSON and XML have a place only where there is one', async (t) => {
  const output = (style) => render(['--place', style, 'owl'], FILES, PLACES);
  t.deepEqual(
    JSON.parse(await output('--json')).flatMap(({ matches }) => matches),
    [{ place: '="\x1b', match: 'owl' }, { match: 'owl' }],
  );
  const events = (await output('--jsonl'))
    .trim()
    .split('\n')
    .map((row) => JSON.parse(row));
  t.deepEqual(
    events.filter(({ type }) => type === 'match').map(({ data }) => data.place),
    ['="\x1b', undefined],
  );
  t.deepEqual((await output('--xml')).match(/<match.*?>/g), ['<match place="=&quot;␛">', '<match>']);
});
