// EPUB books: XHTML chapters, in the order that the book's "spine" gives.
import { corrupt, encrypted } from '../unpack/errors.js';
import { MarkupLines, readLines, type Markup, type Role } from './lines.js';
import { resolveLink, type DocumentZip } from './document-zip.js';
import type { Passage } from './places.js';
import type { Attributes } from './xml.js';

// prettier-ignore
const BLOCKS = [
  'address', 'article', 'aside', 'blockquote', 'body', 'caption', 'dd', 'details', 'div', 'dt', 'figcaption', 'figure',
  'footer', 'h1', 'h2', 'h3', 'h4', 'h5', 'h6', 'header', 'hr', 'li', 'main', 'nav', 'p', 'section', 'summary', 'svg',
];

const MARKUP: Markup = {
  roles: {
    ...Object.fromEntries(BLOCKS.map((name): [string, Role] => [name, 'paragraph'])),
    pre: 'verbatim',
    tr: 'row',
    td: 'cell',
    th: 'cell',
    br: { adds: ' ' },
    script: 'hidden',
    style: 'hidden',
    rt: 'hidden',
    rp: 'hidden',
  },
  textElements: ['body', 'svg'],
  collapsesSpace: true,
};

export async function* readEpub(zip: DocumentZip): AsyncGenerator<Passage[]> {
  const book = (await zip.list('META-INF/container.xml', 'rootfile'))[0]?.['full-path'];
  if (book === undefined || !zip.has(book)) throw corrupt('document', 'it has no list of chapters');
  const files = new Map((await zip.list(book, 'item')).map(({ id, href = '' }) => [id, resolveLink(book, href)]));
  // Fonts are often scrambled in books that are otherwise open.
  const locked = (await zip.list('META-INF/encryption.xml', 'CipherReference')).map(({ URI = '' }) =>
    resolveLink('', URI),
  );
  for (const chapter of (await zip.list(book, 'itemref')).flatMap(({ idref }) => files.get(idref) ?? [])) {
    if (locked.includes(chapter)) throw encrypted();
    yield* readLines(zip.read(chapter), new ChapterLines(MARKUP, undefined), true);
  }
}

/** Adds alt text, and the targets of links that lead out of the book. */
class ChapterLines extends MarkupLines {
  override open(name: string, attributes: Attributes): void {
    super.open(name, attributes);
    if (name === 'img') this.addNotes(attributes.alt);
    if (name === 'a' && /^[a-z]+:/i.test(attributes.href ?? '')) this.addNotes(attributes.href);
  }
}
