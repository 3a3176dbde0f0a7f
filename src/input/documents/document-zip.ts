import { posix } from 'node:path';
import { NameDecoder } from '../archives/member-names.js';
import { readZipDirectory } from '../archives/zip-directory.js';
import { readEntry } from '../archives/zip.js';
import type { ZipEntry } from '../spec.js';
import type { Chunks } from '../unpack/byte-stream.js';
import { corrupt, tooLarge } from '../unpack/errors.js';
import type { RandomAccess } from '../unpack/format.js';
import { type Attributes, parseXml, type XmlHandler } from './xml.js';

/** The most XML that is read of an entry whose contents must be kept, such as a workbook's shared strings. */
const MAX_SCAN_BYTES = 512 << 20;

/** The files inside a document. Their names are compared without case. */
export class DocumentZip {
  readonly #file: RandomAccess;
  readonly #entries: ReadonlyMap<string, ZipEntry>;

  constructor(file: RandomAccess) {
    const entries = readZipDirectory(file, new NameDecoder({ detection: 'none' }));
    if (entries === undefined) throw corrupt('document', 'its directory is cut off or damaged');
    this.#file = file;
    this.#entries = new Map(entries.map((entry) => [entry.name.toLowerCase(), entry]));
  }

  has(name: string): boolean {
    return this.#entries.has(name.toLowerCase());
  }

  read(name: string): Chunks {
    return readEntry(this.#file, this.#entry(name));
  }

  /** Runs the handler over a whole entry. */
  async scan(name: string, handler: XmlHandler): Promise<void> {
    if (this.#entry(name).size > MAX_SCAN_BYTES) throw tooLarge(name, MAX_SCAN_BYTES);
    const steps = parseXml(this.read(name), handler);
    while (!(await steps.next()).done);
  }

  /** The attributes of each `element` in an entry; none if there is no such entry. */
  async list(name: string, element: string): Promise<Attributes[]> {
    const found: Attributes[] = [];
    if (this.has(name))
      await this.scan(name, { open: (opened, attributes) => opened === element && found.push(attributes) });
    return found;
  }

  #entry(name: string): ZipEntry {
    const entry = this.#entries.get(name.toLowerCase());
    if (entry === undefined) throw corrupt('document', `it lacks ${name}`);
    return entry;
  }
}

/** The name of the entry that a link in the entry `base` points to. */
export function resolveLink(base: string, link: string): string {
  const path = link.replace(/(%[\da-f]{2})+/gi, (escaped) =>
    Buffer.from(escaped.replaceAll('%', ''), 'hex').toString(),
  );
  return posix.resolve('/', posix.dirname(base), path).slice(1);
}
