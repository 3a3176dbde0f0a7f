import test from 'ava';
import { zipOf } from '../input/writers.js';
import { render, testRows } from '../support/render.js';

const rows = ['jay', 'owl'].map(
  (text) => `<table:table-row><table:table-cell><text:p>${text}</text:p></table:table-cell></table:table-row>`,
);
const NAMESPACES = ['office', 'table', 'text'].map(
  (name) => `xmlns:${name}="urn:oasis:names:tc:opendocument:xmlns:${name}:1.0"`,
);
const SHEET = zipOf({
  mimetype: 'application/vnd.oasis.opendocument.spreadsheet',
  'content.xml': `<office:document-content ${NAMESPACES.join(' ')}><office:body><office:spreadsheet>
    <table:table table:name="=&quot;\u202e">${rows.join('')}</table:table>
    </office:spreadsheet></office:body></office:document-content>`,
});
const FILES = { 'a.ods': SHEET, plain: 'owl\n' };
const READER = { program: 'ugrep+' };

testRows([
  ['--no-place owl', FILES, 'a.ods:owl\nplain:owl\n', READER],
  ['--place -nB1 owl', FILES, 'a.ods-="\u202e!1-2-jay\na.ods:="\u202e!2:3:owl\nplain:1:owl\n', READER],
  ['--place -h --color=never owl', FILES, '="\\u202e!2:owl\nowl\n', { ...READER, columns: 80 }],
  ['--place --csv owl', FILES, '"a.ods","\'=""\u202e!2","owl"\n"plain","","owl"\n', READER],
  ['--place --csv -c owl', FILES, '"a.ods",1\n"plain",1\n', READER],
  ['--place --format=%[at_]P%o%~ jay', FILES, 'at_="\u202e!1:jay\n', READER],
]);

test('JSON and XML have a place only where there is one', async (t) => {
  const output = (style) => render(['--place', style, 'owl'], FILES, READER);
  const entries = JSON.parse(await output('--json')).flatMap(({ matches }) => matches);
  t.deepEqual(entries, [{ place: '="\u202e!2', match: 'owl' }, { match: 'owl' }]);
  const events = (await output('--jsonl')).match(/^.*"type":"match".*$/gm).map((row) => JSON.parse(row));
  t.deepEqual(
    events.map(({ data }) => data.place),
    ['="\u202e!2', undefined],
  );
  t.deepEqual((await output('--xml')).match(/<match.*?>/g), ['<match place="=&quot;\u202e!2">', '<match>']);
});
