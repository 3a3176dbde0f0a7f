// Chooses what turns a file into text: a program named by --filter, or one of `ug+`'s document readers.
import { InputError } from '../../base/errors.js';
import { DOCUMENT_KINDS, DOCUMENT_PROGRAMS, type DocumentKind } from '../documents/kinds.js';
import type { MagicTest } from '../magic.js';
import type { ReaderContext } from '../context.js';
import { warningAbout } from '../receiver.js';
import type { Filter, MagicLabel } from '../spec.js';
import type { Chunks } from './byte-stream.js';
import type { ConvertedText, Item } from './item.js';

/** Resolves to undefined, having consumed nothing, if the item is to be searched as it is after all. */
export type Converter = (item: Item) => Promise<ConvertedText | undefined>;

interface Label extends MagicLabel {
  readonly test: MagicTest;
}

export async function createConverters(context: ReaderContext): Promise<Converters> {
  if (context.spec.magicLabels.length === 0) return new Converters(context, [], 0);
  const { compileMagic, MAGIC_BYTES } = await import('../magic.js');
  const labels: Label[] = [];
  for (const label of context.spec.magicLabels)
    labels.push({ ...label, test: await compileMagic([label.magic], context.kernel) });
  return new Converters(context, labels, MAGIC_BYTES);
}

export class Converters {
  /** How much of a file `choose` needs to see. */
  readonly headBytes: number;
  readonly #context: ReaderContext;
  readonly #labels: readonly Label[];
  readonly #missingPrograms = new Set<string>();

  constructor(context: ReaderContext, labels: readonly Label[], headBytes: number) {
    this.#context = context;
    this.#labels = labels;
    this.headBytes = headBytes;
  }

  /** A `*` filter is not applied to a compressed file or an archive (`isPacked`), but to its contents. */
  choose(name: string, head: Buffer, isPacked: boolean): Converter | undefined {
    const { filters, documents } = this.#context.spec;
    if (filters.length === 0 && !documents) return undefined;
    const extension = this.#extensionOf(name, head);
    const filter = filters.find(
      ({ extensions }) => extensions.includes(extension) || (!isPacked && extensions.includes('*')),
    );
    if (filter) return (item) => this.#runFilter(filter, item);
    if (!documents) return undefined;
    const kind = DOCUMENT_KINDS.get(extension);
    if (kind) return (item) => this.#readDocument(kind, item);
    const program = DOCUMENT_PROGRAMS.find(({ extensions }) => extensions.includes(extension));
    if (program === undefined || this.#missingPrograms.has(program.command[0])) return undefined;
    return (item) => this.#runIfInstalled(program, item);
  }

  #extensionOf(name: string, head: Buffer): string {
    const extension = /\.([^./\\]+)$/.exec(name)?.[1];
    const label = this.#labels.find(({ always, test }) => (always || extension === undefined) && test(head));
    return (label?.label ?? extension ?? '').toLowerCase();
  }

  async #start({ command }: Filter, item: Item): Promise<Chunks | undefined> {
    return (await import('./filter.js')).startFilter(command, item, this.#context);
  }

  async #readDocument(kind: DocumentKind, item: Item): Promise<ConvertedText | undefined> {
    return (await import('../documents/document.js')).readDocument(kind, item, this.#context.hooks);
  }

  async #runFilter(filter: Filter, item: Item): Promise<ConvertedText> {
    const output = await this.#start(filter, item);
    if (output === undefined) throw new InputError(`the filter ${filter.command[0]} was not found`);
    return { chunks: output };
  }

  async #runIfInstalled(program: Filter, item: Item): Promise<ConvertedText | undefined> {
    const output = await this.#start(program, item);
    if (output !== undefined) return { chunks: output };
    const [name] = program.command;
    this.#missingPrograms.add(name);
    const message = `${name} is not installed, so ${program.extensions.join(', ')} files are searched as they are stored`;
    this.#context.hooks.missingProgram?.(warningAbout(item, message));
    return undefined;
  }
}
