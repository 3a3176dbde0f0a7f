import { bytesOf } from '../base/os-string.js';
import type { MemberChoice } from '../input/hooks.js';
import { Kernel } from '../kernel/kernel.js';
import { compilePattern } from '../match/compile.js';
import { Match } from '../match/matcher.js';
import type { PatternSpec } from '../pattern/spec.js';
import { NameFilter, type NameSpec } from './name-filter.js';
import type { NameRegexes } from './spec.js';

type NameTest = (name: string) => boolean;

/** More than any file system allows in one name. */
const NAME_BYTES = 64 << 10;

/** Selects by pcregrep's regexes for the last name in a path. An exclusion outranks an inclusion. */
export async function createRegexNameFilter(spec: NameSpec, regexes: NameRegexes): Promise<NameFilter> {
  const kernel = new Kernel();
  const start = kernel.allocate(NAME_BYTES + 1);
  const match = new Match();
  const compileTest = async (pattern: PatternSpec): Promise<NameTest> => {
    const { matcher, terminator } = await compilePattern(pattern, kernel);
    return (name) => {
      const end = start + bytesOf(name).copy(kernel.bytes, start, 0, NAME_BYTES);
      kernel.bytes[end] = terminator;
      return matcher.findMatch({ start, end, startsInput: true, endsInput: true }, start, match) === 'found';
    };
  };
  const compileFilter = async (include?: PatternSpec, exclude?: PatternSpec): Promise<NameTest> => {
    const includes = include && (await compileTest(include));
    const excludes = exclude && (await compileTest(exclude));
    return (name) => !excludes?.(name) && (includes?.(name) ?? true);
  };
  const acceptsFile = await compileFilter(regexes.include, regexes.exclude);
  const acceptsFolder = await compileFilter(regexes['include-dir'], regexes['exclude-dir']);

  class RegexNameFilter extends NameFilter {
    override selectFile(path: string, name: string): MemberChoice {
      return acceptsFile(name) ? super.selectFile(path, name) : 'no';
    }

    override selectsFolder(path: string, name: string): boolean {
      return acceptsFolder(name) && super.selectsFolder(path, name);
    }
  }
  return new RegexNameFilter(spec);
}
