// The links ("relationships") by which the entries of a Word, Excel or PowerPoint file refer to one another and to URLs.
import { posix } from 'node:path';
import { corrupt } from '../unpack/errors.js';
import { resolveLink, type DocumentZip } from './document-zip.js';
import { attribute, type Attributes } from './xml.js';

export interface Link {
  readonly id: string;
  /** The last word of its type, such as `footnotes`. */
  readonly type: string;
  /** The name of an entry, or for a `hyperlink` its URL. */
  readonly target: string;
}

export async function mainEntry(zip: DocumentZip): Promise<string> {
  const [main] = linkedEntries(await linksOf(zip, ''), ['officeDocument']);
  if (main === undefined) throw corrupt('document', 'it has no main part');
  return main;
}

export async function linksOf(zip: DocumentZip, name: string): Promise<Link[]> {
  const list = posix.join(posix.dirname(name), '_rels', `${posix.basename(name)}.rels`);
  return (await zip.list(list, 'Relationship')).map(({ Id = '', Type = '', Target = '' }) => {
    const type = posix.basename(Type);
    return { id: Id, type, target: type === 'hyperlink' ? Target : resolveLink(name, Target) };
  });
}

/** The targets of the links with these types, once each, in the order of the types. */
export function linkedEntries(links: readonly Link[], types: readonly string[]): string[] {
  return [...new Set(types.flatMap((type) => links.filter((link) => link.type === type).map(({ target }) => target)))];
}

export function urlsById(links: readonly Link[]): Map<string, string> {
  return new Map(links.filter(({ type }) => type === 'hyperlink').map(({ id, target }) => [id, target]));
}

/** The slides or sheets that `name` lists with the given element, in the order that the user sees. */
export async function listedEntries(
  zip: DocumentZip,
  name: string,
  element: string,
): Promise<{ target: string; attributes: Attributes }[]> {
  const targets = new Map((await linksOf(zip, name)).map(({ id, target }) => [id, target]));
  return (await zip.list(name, element)).flatMap((attributes) => {
    const target = targets.get(attribute(attributes, 'id') ?? '');
    return target === undefined ? [] : { target, attributes };
  });
}
