// Word and PowerPoint files (Office Open XML), and the links between entries that they share with Excel.
import { posix } from 'node:path';
import { corrupt } from '../unpack/errors.js';
import { readMarkup, type Markup } from './lines.js';
import { resolveLink, type DocumentZip } from './document-zip.js';
import { attribute } from './xml.js';

/** The three programs use the same few names for these things. */
export const OFFICE_MARKUP: Markup = {
  roles: {
    p: 'paragraph',
    comment: 'paragraph',
    tr: 'row',
    tc: 'cell',
    txbxContent: 'aside',
    tab: { adds: '\t' },
    br: { adds: ' ' },
    cr: { adds: ' ' },
    noBreakHyphen: { adds: '-' },
    // Tab stops, a second copy of a shape for old readers, moved text in its old place, and guides to pronunciation.
    pPr: 'hidden',
    lstStyle: 'hidden',
    Fallback: 'hidden',
    moveFrom: 'hidden',
    rt: 'hidden',
  },
  textElements: ['t'],
  collapsesSpace: false,
};

const WORD_EXTRAS = ['footnotes', 'endnotes', 'comments', 'header', 'footer', 'diagramData'];
const SLIDE_EXTRAS = ['diagramData', 'notesSlide'];

interface Link {
  readonly id: string;
  /** The last word of its type, such as `footnotes`. */
  readonly type: string;
  readonly target: string;
}

export async function* readWord(zip: DocumentZip): AsyncGenerator<Buffer> {
  yield* readWithExtras(zip, await mainEntry(zip), WORD_EXTRAS);
}

export async function* readPowerPoint(zip: DocumentZip): AsyncGenerator<Buffer> {
  for (const slide of await listedEntries(zip, await mainEntry(zip), 'sldId')) {
    yield* readWithExtras(zip, slide, SLIDE_EXTRAS);
  }
}

async function* readWithExtras(zip: DocumentZip, name: string, types: readonly string[]): AsyncGenerator<Buffer> {
  for (const entry of [name, ...(await linkedEntries(zip, name, types))])
    yield* readMarkup(zip.read(entry), OFFICE_MARKUP);
}

export async function mainEntry(zip: DocumentZip): Promise<string> {
  const [main] = await linkedEntries(zip, '', ['officeDocument']);
  if (main === undefined) throw corrupt('document', 'it has no main part');
  return main;
}

/** The entries that `name` links to by these types, in the order of the types. */
export async function linkedEntries(zip: DocumentZip, name: string, types: readonly string[]): Promise<string[]> {
  const links = await linksOf(zip, name);
  return types.flatMap((type) => links.filter((link) => link.type === type).map(({ target }) => target));
}

/** The slides or sheets that `name` lists with the given element, in the order that the user sees. */
export async function listedEntries(zip: DocumentZip, name: string, element: string): Promise<string[]> {
  const targets = new Map((await linksOf(zip, name)).map(({ id, target }) => [id, target]));
  return (await zip.list(name, element)).flatMap((listed) => targets.get(attribute(listed, 'id') ?? '') ?? []);
}

async function linksOf(zip: DocumentZip, name: string): Promise<Link[]> {
  const links = await zip.list(
    posix.join(posix.dirname(name), '_rels', `${posix.basename(name)}.rels`),
    'Relationship',
  );
  return links.map(({ Id = '', Type = '', Target = '' }) => ({
    id: Id,
    type: posix.basename(Type),
    target: resolveLink(name, Target),
  }));
}
