// Chooses what turns a file into text: a program named by --filter, or one of `ug+`'s document readers.
import { InputError } from '../../base/errors.js';
import type { ReaderContext } from '../context.js';
import { DOCUMENT_KINDS, DOCUMENT_PROGRAMS } from '../documents/kinds.js';
import { plainChunks } from '../documents/places.js';
import type { MagicTest } from '../magic.js';
import { warningAbout } from '../receiver.js';
import type { Filter, MagicLabel } from '../spec.js';
import type { ConvertedText, Item } from './format.js';

/** Resolves to undefined, having consumed nothing, if the item is to be searched as it is after all. */
export type Converter = (item: Item) => Promise<ConvertedText | undefined>;

/** A `*` filter is not applied to a compressed file or an archive (`isPacked`), but to its contents. */
export type ConverterChooser = (name: string, head: Buffer, isPacked: boolean) => Converter | undefined;

export async function createConverterChooser(context: ReaderContext): Promise<ConverterChooser> {
  const { spec, kernel, hooks } = context;
  if (spec.filters.length === 0 && !spec.documents) return () => undefined;
  const missingPrograms = new Set<string>();
  const labels: (MagicLabel & { test: MagicTest })[] = [];
  for (const label of spec.magicLabels)
    labels.push({ ...label, test: await (await import('../magic.js')).compileMagic([label.magic], kernel) });

  async function run(filter: Filter, item: Item): Promise<ConvertedText | undefined> {
    const chunks = await (await import('./filter.js')).startFilter(filter.command, item, context);
    const isUsers = spec.filters.includes(filter);
    if (chunks) return { chunks: isUsers ? chunks : plainChunks(chunks) };
    const [name] = filter.command;
    if (isUsers) throw new InputError(`the filter ${name} was not found`);
    missingPrograms.add(name);
    const message = `${name} is not installed, so ${filter.extensions.join(', ')} files are searched as they are stored`;
    hooks.missingProgram?.(warningAbout(item, message));
    return undefined;
  }

  return (name, head, isPacked) => {
    const suffix = /\.([^./\\]+)$/.exec(name)?.[1];
    const label = labels.find(({ always, test }) => (always || suffix === undefined) && test(head))?.label;
    const extension = (label ?? suffix ?? '').toLowerCase();
    const applies = ({ extensions }: Filter): boolean =>
      extensions.includes(extension) || (!isPacked && extensions.includes('*'));
    const filter = spec.filters.find(applies);
    if (filter) return (item) => run(filter, item);
    if (!spec.documents) return undefined;
    const kind = DOCUMENT_KINDS.get(extension);
    if (kind) return async (item) => (await import('../documents/document.js')).readDocument(kind, item, hooks);
    const program = DOCUMENT_PROGRAMS.find(applies);
    return program && !missingPrograms.has(program.command[0]) ? (item) => run(program, item) : undefined;
  };
}
