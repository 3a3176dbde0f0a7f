import { baseName } from '../base/location.js';
import type { IndexVerdicts } from '../index/query/file-skipper.js';
import { FilePrefilter } from '../input/file-prefilter.js';
import type { ReaderHooks } from '../input/hooks.js';
import { createReader } from '../input/reader.js';
import type { Source } from '../input/receiver.js';
import { type InputFile, isStored } from '../input/spec.js';
import type { WantedLines } from '../input/text/line-prefilter.js';
import { Kernel } from '../kernel/kernel.js';
import { compilePattern } from '../match/compile.js';
import type { CompiledPattern } from '../match/matcher.js';
import { needsOf } from '../output/needs.js';
import { loadRenderer, type Printer } from '../output/renderer.js';
import { Searcher } from '../search/searcher.js';
import type { Summary } from '../search/sink.js';
import { NameFilter } from '../walk/name-filter.js';
import { OutputFile } from '../walk/output-file.js';
import { canEmptyUnmatchedLines, canSkipUnmatchedFiles } from './fast-paths.js';
import { isLinesPart } from './parts/lines-part.js';
import { PartSearcher } from './parts/part-searcher.js';
import type { Pipeline } from './pipeline.js';
import type { Plan } from './plan.js';
import { SkippedText } from './skipped-text.js';
import type { Task, TaskContext } from './threads/task.js';
import { withinTotal } from './total-limit.js';

/** What each thread of a search is given. Plain data. */
export interface SearchTaskSpec {
  readonly plan: Plan;
  /** The shared memory of a `PartHandoff`. */
  readonly handoff: SharedArrayBuffer;
  /** Under --index, if an index can rule files out. */
  readonly verdicts?: IndexVerdicts;
}

/** What one thread does with each file of a search: it reads it, searches it and prints the results to its context. */
export class SearchTask implements Task {
  readonly pipeline: Pipeline;
  readonly #searcher: Searcher;
  readonly #skipped: SkippedText;
  readonly #skipsUnmatched: boolean;
  readonly #output: OutputFile | undefined;
  readonly #createPartSearcher: () => PartSearcher;
  #partSearcher: PartSearcher | undefined;

  static async create(
    spec: SearchTaskSpec,
    context: TaskContext,
    callerHooks?: Pick<ReaderHooks, 'callerInput' | 'pause'>,
  ): Promise<SearchTask> {
    const { plan, verdicts } = spec;
    const kernel = Kernel.acquire();
    const pattern = await compilePattern(plan.pattern, kernel);
    const renderer = await loadRenderer(plan.output, plan.select);
    const printer = renderer.createPrinter(kernel, pattern, context, (warning) =>
      context.note({ kind: 'notice', warning }),
    );
    const isPreprocessed = await preprocessorFilter(plan.input);
    const skipped = new SkippedText(context);
    const wantedLines = wantedLinesOf(plan, pattern, skipped);
    const hooks: ReaderHooks = {
      wantedLines,
      ...readerHooks(plan, printer, context),
      ...callerHooks,
      isPreprocessed,
      keepsCr: pattern.namesCr,
    };
    const reader = await createReader(plan.input, kernel, hooks);
    const skipper =
      verdicts && new (await import('../index/query/file-skipper.js')).FileSkipper(verdicts, plan.input.cwd);
    const task = new SearchTask(spec, { kernel, skipper, reader, pattern, printer }, context, skipped);
    const [searcher, { maxCount }] = [task.#searcher, plan.select];
    // This hook needs the searcher, which is built after the reader.
    if (maxCount < Infinity)
      hooks.consumedBytes = () => (searcher.summary.count >= maxCount ? searcher.consumed : Infinity);
    return task;
  }

  private constructor(
    { plan, handoff }: SearchTaskSpec,
    pipeline: Pipeline,
    context: TaskContext,
    skipped: SkippedText,
  ) {
    const { kernel, pattern, printer, reader, skipper } = pipeline;
    const observer: SourceObserver = {
      begin: () => skipped.report(),
      end(summary) {
        if (summary.count > 0) skipper?.noteMatch();
        if (summary.isOtherLanguage) context.note({ kind: 'left-out', reason: 'otherLanguages' });
        context.endSource(skipped.completed(summary));
      },
    };
    this.pipeline = pipeline;
    this.#skipped = skipped;
    this.#output = plan.walk.outputFile && new OutputFile(plan.walk, true);
    this.#skipsUnmatched = canSkipUnmatchedFiles(plan, pattern);
    this.#createPartSearcher = () => new PartSearcher(plan, pipeline, context, handoff);
    const { literals } = pattern.matcher;
    if (this.#skipsUnmatched && literals) {
      const scansLargeFiles = !needsOf(plan).has('earlyEnd');
      reader.prefilter = FilePrefilter.create(plan.input, kernel, { literals, scansLargeFiles, skipped });
    }
    const { maxTotal = Infinity } = plan;
    const select = maxTotal === Infinity ? plan.select : withinTotal(plan.select, () => context.countLeft ?? maxTotal);
    this.#searcher = new ObservedSearcher(observer, kernel, pattern, select, printer.sink, printer.outputHold);
  }

  skip(files: readonly InputFile[], first: number): number {
    const { reader, skipper } = this.pipeline;
    if (skipper === undefined) return reader.skipUnmatched(files, first, this.#searcher);
    if (!this.#skipsUnmatched) return skipper.skip(files, first, this.#searcher);
    const next = skipper.skip(files, first);
    this.#skipped.add(0, next - first);
    return next;
  }

  process(file: InputFile): Promise<void> | undefined {
    const { reader } = this.pipeline;
    if (isLinesPart(file)) return (this.#partSearcher ??= this.#createPartSearcher()).process(file);
    if (!this.isOutput(file)) return reader.read(file, this.#searcher);
    reader.prefilter?.takeStartedFile(file)?.input.close();
    return undefined;
  }

  /** Whether the file receives the output, and the walk has left it to the search to find that out. */
  isOutput(file: InputFile): boolean {
    return this.#output?.isAskedLate === true && isStored(file) && this.#output.isAt(file.path);
  }

  endBatch(): void {
    this.#skipped.report();
  }

  end(): void {
    this.pipeline.kernel.release();
  }
}

interface SourceObserver {
  begin(): void;
  end(summary: Summary): void;
}

/** A searcher that reports where each source begins and ends. One file may hold many sources, as an archive does. */
class ObservedSearcher extends Searcher {
  readonly #observer: SourceObserver;

  constructor(observer: SourceObserver, ...rest: ConstructorParameters<typeof Searcher>) {
    super(...rest);
    this.#observer = observer;
  }

  override begin(source: Source): boolean {
    this.#observer.begin();
    return super.begin(source);
  }

  override end(): void {
    try {
      super.end();
    } finally {
      this.#observer.end(this.summary);
    }
  }
}

function readerHooks(plan: Plan, printer: Printer, context: TaskContext): ReaderHooks {
  let names: NameFilter | undefined;
  return {
    warn: (warning) => context.note({ kind: 'warning', warning }),
    guessedEncoding: (warning) => context.note({ kind: 'encoding-guess', warning }),
    leaveOut: (reason) => context.note({ kind: 'left-out', reason }),
    missingProgram: (warning) =>
      context.note({ kind: plan.warnsOfMissingPrograms ? 'warning' : 'notice-once', warning }),
    selectMember: (name, archives) => (names ??= new NameFilter(plan.walk)).selectMember(name, archives),
    beforeWait() {
      printer.flush();
      context.beforeWait();
    },
    checkpoint() {
      printer.flush();
      context.checkpoint();
    },
    isCancelled: () => context.isCancelled(),
  };
}

function wantedLinesOf(plan: Plan, pattern: CompiledPattern, skipped: SkippedText): WantedLines | undefined {
  const { literals } = pattern.matcher;
  if (literals === undefined || !canEmptyUnmatchedLines(plan, pattern)) return undefined;
  const { before, after } = plan.select;
  return { literals, before, after, onEmptied: (bytes) => skipped.addEmptied(bytes) };
}

/** For --pre-glob. */
async function preprocessorFilter({ preprocessor, cwd }: Plan['input']): Promise<ReaderHooks['isPreprocessed']> {
  if (preprocessor === undefined) return undefined;
  const { filterOfOverrides } = await import('../walk/rules/ripgrep/rules.js');
  const globs = preprocessor.globs.map((glob) => ({ glob, caseless: false }));
  const excludes = filterOfOverrides(globs, cwd);
  return (path) => !excludes?.(path, baseName(path), false);
}
