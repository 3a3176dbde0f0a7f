// Each node is compiled knowing the step that follows it, so a program is built from its end and needs no jumps.
import { memoized } from '../../base/memoized.js';
import { bytesOf } from '../../base/os-string.js';
import { isStray } from '../../base/utf8.js';
import { codeOf, codePoints } from '../../pattern/case-folding.js';
import { caseless, single, type CharSet } from '../../pattern/char-set.js';
import { lookbehindAlternatives, GroupAnalysis } from '../../pattern/perl/group-analysis.js';
import { childrenOf, concat, lookahead, type Node, type NodeOf, type Regex, someNode } from '../../pattern/tree.js';
import type { ProgramBuilder } from './program-builder.js';
import { GROUP_END, GROUP_OPENING, type Step } from './program.js';
import { compileRepeat, compileRun, type Repeat } from './repeats.js';
import { compileVerb, isControlVerb, type Scope } from './verbs.js';

/** Compiles one branch of a regex. The group numbers in calls refer to that branch. */
export class BranchCompiler {
  readonly #builder: ProgramBuilder;
  readonly #regex: Regex;
  readonly #tree: Node;
  readonly #analysis: GroupAnalysis;
  readonly #groupsRead: ReadonlySet<number>;
  readonly #hasVerbs: boolean;
  readonly #calls: Step[] = [];

  constructor(builder: ProgramBuilder, regex: Regex, tree: Node) {
    this.#builder = builder;
    this.#regex = regex;
    this.#tree = tree;
    this.#analysis = new GroupAnalysis(tree);
    this.#groupsRead = new Set(groupsRead(tree));
    this.#hasVerbs = someNode(tree, isControlVerb);
  }

  /** Returns the first step of the branch, which ends in `match`. */
  compile(match: Step): Step {
    const entry = this.#node(this.#tree, match, { accept: match });
    const subroutineOf = memoized((group: number) => this.#subroutine(group));
    // Compiling a subroutine may append more calls, which this loop then visits too.
    for (const call of this.#calls) call.other = subroutineOf(call.label);
    return entry;
  }

  #node(node: Node, next: Step, scope: Scope): Step {
    const builder = this.#builder;
    const backwards = scope.backwards ? this.#backwards(node, next, scope) : undefined;
    if (backwards) return backwards;
    switch (node.kind) {
      case 'empty':
        return next;
      case 'literal':
        return this.#literal(node, next);
      case 'char':
        return builder.add('char', next, { test: builder.test(node.set) });
      case 'concat':
        return node.items.reduceRight((rest, item) => this.#node(item, rest, scope), next);
      case 'alternation':
        return this.#alternatives(node.items, scope, (item, inner) => this.#node(item, next, inner));
      case 'repeat':
        return this.#repeat(node, next, scope);
      case 'assertion':
        return builder.add('assert', next, { assertion: node.assertion });
      case 'group':
        return this.#group(node, next, scope);
      case 'atomic':
        return this.#atomic(node, next, scope);
      case 'look':
        return this.#look(node, next, scope);
      case 'backreference': {
        const values = node.groups.map((group) => builder.groupRegister(group));
        return builder.add(node.caseless ? 'caseless-backreference' : 'backreference', next, { values });
      }
      case 'conditional':
        return this.#conditional(node, next, scope);
      case 'call':
        this.#calls.push(builder.add('call', next, { label: node.group }));
        return this.#calls[this.#calls.length - 1];
      case 'verb':
        return compileVerb(builder, node, next, scope);
    }
  }

  /** Compiles those nodes for which the direction matters. To read text, it steps back over it, before and after. */
  #backwards(node: Node, next: Step, scope: Scope): Step | undefined {
    const builder = this.#builder;
    const forwards = (after: Step): Step => this.#node(node, after, { ...scope, backwards: false });
    switch (node.kind) {
      case 'literal':
      case 'char': {
        const { min } = this.#analysis.lengthOf(node);
        return builder.add('retreat', forwards(builder.add('retreat', next, { min })), { min });
      }
      case 'backreference': {
        const values = node.groups.map((group) => builder.groupRegister(group));
        return builder.add('retreat-over', forwards(builder.add('retreat-over', next, { values })), { values });
      }
      case 'concat':
        return node.items.reduce((rest, item) => this.#node(item, rest, scope), next);
      case 'group': {
        if (!this.#records(node.index)) return undefined;
        const register = builder.groupRegister(node.index);
        const body = this.#node(node.item, builder.add('save', next, { register }), scope);
        return builder.add('save', body, { register: register + GROUP_END });
      }
      default:
        return undefined;
    }
  }

  #literal(node: NodeOf<'literal'>, next: Step): Step {
    const builder = this.#builder;
    const { unicode } = this.#regex;
    const chars = codePoints(node.text);
    // A stray byte must not match the same byte inside a valid character.
    if (!node.caseless && !chars.some(isStray)) {
      return builder.add('literal', next, { values: unicode ? [...bytesOf(node.text)] : chars });
    }
    const testFor = (char: number): CharSet => setOfChar(char, node.caseless, unicode);
    return chars.reduceRight((rest, char) => builder.add('char', rest, { test: builder.test(testFor(char)) }), next);
  }

  #alternatives(items: readonly Node[], scope: Scope, compileItem: (item: Node, scope: Scope) => Step): Step {
    const builder = this.#builder;
    if (items.length === 1) return compileItem(items[0], scope);
    if (!this.#hasVerbs) return builder.withMemo(builder.choice(items.map((item) => compileItem(item, scope))));
    const register = builder.scratch(items, 2);
    const inner = { ...scope, nextAlternative: builder.abandon(register) };
    const entries = items.map((item) => builder.add('barrier', compileItem(item, inner), { register }));
    return builder.withMemo(builder.choice(entries));
  }

  #repeat(node: Repeat, next: Step, scope: Scope): Step {
    const builder = this.#builder;
    const { item, resetsGroups } = node;
    const set = this.#singleChar(item);
    if (set && !this.#loopsByChar(node) && !scope.backwards) return compileRun(builder, node, set, next);
    const recorded = resetsGroups ? groupsIn(item).filter((group) => this.#records(group)) : [];
    const values = recorded.map((group) => builder.groupRegister(group));
    const compile = (after: Step): Step => {
      const body = this.#node(item, after, scope);
      return values.length > 0 ? builder.add('unset', body, { values }) : body;
    };
    const rule = this.#regex.emptyIterations ?? 'last';
    const needsCheck = rule !== 'visited-once' && this.#analysis.lengthOf(item).min === 0;
    return compileRepeat(builder, node, { compile, emptyIterations: needsCheck ? rule : undefined }, next);
  }

  #loopsByChar({ max }: Repeat): boolean {
    const { strategy } = this.#builder;
    return max === Infinity && (strategy === 'memoised-by-char' || strategy === 'visiting');
  }

  #singleChar(node: Node): CharSet | undefined {
    if (node.kind === 'char') return node.set;
    if (node.kind === 'group' && !this.#records(node.index)) return this.#singleChar(node.item);
    if (node.kind !== 'literal' || [...node.text].length !== 1) return undefined;
    return setOfChar(codeOf(node.text), node.caseless, this.#regex.unicode);
  }

  #records(group: number): boolean {
    return this.#regex.captures || this.#groupsRead.has(group);
  }

  #group({ index, item }: NodeOf<'group'>, next: Step, scope: Scope): Step {
    if (!this.#records(index)) return this.#node(item, next, scope);
    const builder = this.#builder;
    const register = builder.groupRegister(index);
    const inner = this.#hasVerbs ? { ...scope, accept: builder.add('close', scope.accept, { register }) } : scope;
    const body = this.#node(item, builder.add('close', next, { register }), inner);
    return builder.add('save', body, { register: register + GROUP_OPENING });
  }

  #atomic(node: NodeOf<'atomic'>, next: Step, scope: Scope): Step {
    const builder = this.#builder;
    const { item } = node;
    if (item.kind === 'repeat' && !item.lazy) {
      const set = this.#singleChar(item.item);
      if (set && !this.#loopsByChar(item)) return compileRun(builder, item, set, next, true);
      // Compile it as `x*(?!x)`, because a cut would discard the failures that the memo needs to record.
      if (set) return this.#node(concat([item, lookahead(item.item, true)]), next, scope);
    }
    const register = builder.scratch(node, 2);
    return builder.add('barrier', this.#node(item, builder.add('cut', next, { register }), scope), { register });
  }

  #look(node: NodeOf<'look'>, next: Step, scope: Scope): Step {
    const builder = this.#builder;
    const barrier = node.negated ? this.#decision(node, builder.fail, next) : this.#positiveLook(node, next, scope);
    if (node.negated || node.behind) barrier.other = next;
    return barrier;
  }

  #positiveLook(node: NodeOf<'look'>, next: Step, { abandon }: Scope): Step {
    const builder = this.#builder;
    const register = builder.scratch(node, 2);
    const rewind = builder.add('rewind', next, { register: register + 1 });
    const accept = node.reentrant ? rewind : builder.add('cut', rewind, { register });
    const inner = { accept, abandon, nextAlternative: builder.abandon(register) };
    return builder.add('barrier', this.#lookBody(node, register + 1, inner), { register });
  }

  /** Continues at `matched` if the body of the lookaround matches, and otherwise at `failed`. */
  #decision(node: NodeOf<'look'>, matched: Step, failed: Step): Step {
    const builder = this.#builder;
    const register = builder.scratch(node, 4);
    const accept = builder.add('cut', builder.add('rewind', matched, { register: register + 1 }), { register });
    const body = this.#withLocalVerbs(register + 2, accept, (inner) => this.#lookBody(node, register + 1, inner));
    return builder.add('barrier', builder.choice([body, failed]), { register });
  }

  /** `origin` is the register that holds the position of the lookaround. */
  #lookBody({ item, behind, readsBackwards }: NodeOf<'look'>, origin: number, scope: Scope): Step {
    if (!behind || readsBackwards) return this.#node(item, scope.accept, { ...scope, backwards: behind });
    const builder = this.#builder;
    return this.#alternatives(lookbehindAlternatives(item), scope, (alternative, inner) => {
      const { min, max } = this.#analysis.lengthOf(alternative);
      const exit = min === max ? scope.accept : builder.add('arrive', scope.accept, { register: origin });
      const body = this.#node(alternative, exit, inner);
      const longestFirst = Array.from({ length: max - min + 1 }, (_, shorter) => max - shorter);
      return builder.choice(longestFirst.map((length) => builder.add('retreat', body, { min: length })));
    });
  }

  #conditional(node: NodeOf<'conditional'>, next: Step, scope: Scope): Step {
    const builder = this.#builder;
    const { condition } = node;
    const other = this.#node(node.no, next, scope);
    if (condition.kind === 'never') return other;
    const yes = this.#node(node.yes, next, scope);
    if (condition.kind === 'recursing') return builder.add('if-recursing', yes, { other, values: condition.groups });
    if (condition.kind === 'captured') {
      const values = condition.groups.map((group) => builder.groupRegister(group));
      return builder.add('if-captured', yes, { other, values });
    }
    const look = condition.look as NodeOf<'look'>;
    return look.negated ? this.#decision(look, other, yes) : this.#decision(look, yes, other);
  }

  #subroutine(group: number): Step {
    const builder = this.#builder;
    const exit = builder.add('return', builder.fail);
    const body = this.#analysis.subroutine(group);
    return this.#withLocalVerbs(builder.scratch(this, 2), exit, (inner) => this.#node(body, exit, inner));
  }

  /** Compiles a body in which a verb such as `(*COMMIT)` fails only that body, not the whole attempt. */
  #withLocalVerbs(register: number, accept: Step, compileBody: (scope: Scope) => Step): Step {
    if (!this.#hasVerbs) return compileBody({ accept });
    const abandon = this.#builder.abandon(register);
    return this.#builder.add('barrier', compileBody({ accept, abandon, nextAlternative: abandon }), { register });
  }
}

function setOfChar(char: number, ignoresCase: boolean, unicode: boolean): CharSet {
  return ignoresCase ? caseless(single(char), unicode) : single(char);
}

/** The groups that back-references and conditions ask about. */
function groupsRead(node: Node): readonly number[] {
  if (node.kind === 'backreference') return node.groups;
  const tested = node.kind === 'conditional' && node.condition.kind === 'captured' ? node.condition.groups : [];
  return [...tested, ...childrenOf(node).flatMap(groupsRead)];
}

function groupsIn(node: Node): readonly number[] {
  return [...(node.kind === 'group' ? [node.index] : []), ...childrenOf(node).flatMap(groupsIn)];
}
