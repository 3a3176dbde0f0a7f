import type { FileSkipper, IndexVerdicts } from '../index-reader/file-skipper.js';
import { createReader, type Reader, type ReaderHooks } from '../input/reader.js';
import type { Source } from '../input/receiver.js';
import { createSieve } from '../input/sieve.js';
import { type InputFile, isStandardInput } from '../input/spec.js';
import { Kernel } from '../kernel/kernel.js';
import { compilePattern } from '../match/compile.js';
import type { CompiledPattern } from '../match/matcher.js';
import { loadRenderer, type Printer } from '../output/renderer.js';
import { Searcher } from '../search/searcher.js';
import type { Summary } from '../search/sink.js';
import { NameFilter } from '../walk/name-filter.js';
import type { SearchHooks } from './hooks.js';
import { isLinesPart } from './parts/lines-part.js';
import { PartReader } from './parts/part-reader.js';
import type { Plan } from './plan.js';
import type { Task, TaskContext } from './threads/task.js';
import { isSilentWithoutMatch, Unmatched } from './unmatched.js';

/** What each thread of a search is given. */
export interface ChainSpec {
  readonly plan: Plan;
  /** The memory of a `Relay`. */
  readonly relay: SharedArrayBuffer;
  /** Under --index, if an index has something to say. */
  readonly shortlist?: IndexVerdicts;
}

/** The links that one thread has made from the plan. */
export interface Links {
  readonly kernel: Kernel;
  readonly pattern: CompiledPattern;
  readonly printer: Printer;
  readonly reader: Reader;
  readonly gate: FileSkipper | undefined;
}

/** One thread's way from a file to its output: reader, searcher, printer. */
export class Chain implements Task {
  readonly links: Links;
  readonly #searcher: Searcher;
  readonly #label: string;
  readonly #input: SearchHooks['input'];
  readonly #unmatched: Unmatched;
  readonly #isSilent: boolean;
  readonly #createPartReader: () => PartReader;
  #partReader: PartReader | undefined;

  static async create(spec: ChainSpec, context: TaskContext, input?: SearchHooks['input']): Promise<Chain> {
    const { plan, shortlist } = spec;
    const kernel = Kernel.borrow();
    const pattern = await compilePattern(plan.pattern, kernel);
    const renderer = await loadRenderer(plan.output, plan.select);
    const printer = renderer.createPrinter(kernel, pattern, context, (warning) =>
      context.note({ kind: 'notice', warning }),
    );
    const hooks = readerHooks(plan, printer, context);
    const reader = await createReader(plan.input, kernel, hooks);
    const gate =
      shortlist && new (await import('../index-reader/file-skipper.js')).FileSkipper(shortlist, plan.input.cwd);
    const chain = new Chain(spec, { kernel, pattern, printer, reader, gate }, context, input);
    chain.#addHooks(plan, hooks);
    return chain;
  }

  private constructor({ plan, relay }: ChainSpec, links: Links, context: TaskContext, input: SearchHooks['input']) {
    const { kernel, pattern, printer, gate } = links;
    const unmatched = new Unmatched(context);
    const watcher: Watcher = {
      begin: () => unmatched.report(),
      end(summary) {
        if (summary.count > 0) gate?.noteMatch();
        context.endSource(summary);
      },
    };
    this.links = links;
    this.#label = plan.input.label;
    this.#input = input;
    this.#unmatched = unmatched;
    this.#isSilent = isSilentWithoutMatch(plan, pattern);
    this.#createPartReader = () => new PartReader(plan, links, context, relay);
    this.#searcher = new WatchedSearcher(watcher, kernel, pattern, plan.select, printer.sink, printer.outputHold);
  }

  process(file: InputFile): Promise<void> | undefined {
    const { reader, gate } = this.links;
    if (gate?.skips(file, this.#isSilent ? undefined : this.#searcher)) {
      if (this.#isSilent) this.#unmatched.add(0);
      return undefined;
    }
    if (isLinesPart(file)) return void (this.#partReader ??= this.#createPartReader()).process(file);
    if (this.#input !== undefined && isStandardInput(file))
      return reader.readStream(this.#label, this.#input, this.#searcher);
    return reader.read(file, this.#searcher);
  }

  endBatch(): void {
    this.#unmatched.report();
  }

  end(): void {
    this.links.kernel.giveBack();
  }

  /** Adds those of the reader's hooks that need the searcher, which is built after it. */
  #addHooks({ input, select }: Plan, hooks: ReaderHooks): void {
    const { kernel, pattern } = this.links;
    const [searcher, unmatched] = [this.#searcher, this.#unmatched];
    if (select.maxCount < Infinity) {
      hooks.usedInput = () => (searcher.summary.count >= select.maxCount ? searcher.consumed : Infinity);
    }
    const { literals } = pattern.matcher;
    const clears = this.#isSilent && literals && createSieve(input, kernel, literals);
    if (!clears) return;
    hooks.passesOver = (from, to) => {
      const isClear = clears(from, to);
      if (isClear) unmatched.add(to - from);
      return isClear;
    };
  }
}

interface Watcher {
  begin(): void;
  end(summary: Summary): void;
}

class WatchedSearcher extends Searcher {
  readonly #watcher: Watcher;

  constructor(watcher: Watcher, ...rest: ConstructorParameters<typeof Searcher>) {
    super(...rest);
    this.#watcher = watcher;
  }

  override begin(source: Source): boolean {
    this.#watcher.begin();
    return super.begin(source);
  }

  override end(): void {
    try {
      super.end();
    } finally {
      this.#watcher.end(this.summary);
    }
  }
}

function readerHooks(plan: Plan, printer: Printer, context: TaskContext): ReaderHooks {
  let names: NameFilter | undefined;
  return {
    warn: (warning) => context.note({ kind: 'warning', warning }),
    guessedEncoding: (warning) => context.note({ kind: 'advice', warning }),
    missingProgram: (warning) => context.note({ kind: 'advice', warning }),
    selectMember: (name) => (names ??= new NameFilter(plan.walk)).selectMember(name),
    beforeWait() {
      printer.flush();
      context.beforeWait();
    },
    isCancelled() {
      printer.flush();
      return context.isCancelled();
    },
  };
}
