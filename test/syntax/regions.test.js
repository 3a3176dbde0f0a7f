// In each sample a word says where it is: `c_` in code, `m_` in a comment, `s_` in a string, and `d_` in a defined name.
import test from 'ava';
import fc from 'fast-check';
import { rangesOfRegions } from '../../build/syntax/outline.js';
import { runInProcess } from '../support/in-process.js';
import { seeded } from '../support/seeded.js';
import { languageNamed } from './support.js';

const r = (text) => String.raw(text).replaceAll('´', '`').replaceAll('§', '$');

const SAMPLES = {
  'a.ts':
    r`#!/usr/bin/env m_1
export const d_1 = <c_1>c_2, d_2 = c_3! / c_4 / 2; // m_2 "
let c_5 = ´s_1 §{c_6(´s_2 §{{ c_7: '}s_3' } /* m_3 */}´)} s_4´, c_8 = /s_5['"/]/g;
c_9++ / c_10 / c_11.in / c_12 / 2;
if (c_27(1)) /s_7'/.test(c_28);
type d_3<c_13> = c_14 | 's_6';
interface d_4 { d_5(c_15: c_16): void; c_17: c_18 }
export default class d_6 extends c_19 {
  static async d_7(c_20) { const c_21 = 1; function d_8() {} c_22(); }
  d_9 = () => c_23;
}
namespace c_24 { export const d_10 = 1; }
declare function d_11(): c_25;
type d_12 = c_26` + ' | 0'.repeat(200),
  'a.tsx': r`const d_1 = <c_1,>(c_2: c_3) => (
  // m_1
  <c_4<c_5> c_6="s_1\" /* m_2 */ c_7={c_8 < c_9 ? <c_10 /> : 's_2'}>
    Don't s_3 // s_4 ´ {/* m_3 */ c_11} <>(s_5)</>
  </c_12>
);
c_17(<b>({c_18} s_6)</b>, of<c_19>(c_20), c_21);
type d_2 = <c_13 extends c_14>(c_15) => c_16;`,
  'a.py': r`d_1 = f"s_1 {c_1['s_2']!r:#>{c_2}} {{s_3}}" # m_1
d_4, d_5 = d_6 = c_7, c_8
class d_2(c_3):
    """s_4 ' # s_5
def s_6(): """
    async def d_3(c_4): c_5 = rb'\'s_7' + c_6`,
  'a.cpp': r`#include <s_1/s_2.h>
#define d_1(c_1) "s_3" // m_1 \
  m_2
typedef struct d_2 { int c_2; } d_3, *d_10;
const c_12<c_13, c_14> d_11 = c_15(c_16, c_17), d_12[] = {c_18};
typedef int (*d_4)(c_3);
using d_5 = c_4;
static const char d_6[] = R"x(s_4 )" s_5)x";
int c_5(void);
class c_6 d_7 : public c_7 { void d_8() { const int c_8 = 1'000 + '"' + c_9; } };
int c_10::d_9() { return c_11(); }`,
  'a.cs': r`class d_1 : c_1 {
  const string d_2 = @"s_1\"" s_2" + $"{c_2:s_3} {{s_4}}" + $$"""{s_5} {{c_3}}""";
  static readonly c_11<c_12, c_13> d_6 = new(), d_7 = c_14;
  c_4 d_3 { get; } // m_1
  record class d_5(c_6 c_7) { c_8 c_9 = @"""s_6"" s_7" + c_10; }
  void d_4() { c_5(); }
}`,
  'a.go': r`const (
	d_1 = ´s_1\´ // m_1
	d_2
)
type d_3 c_1
var c_2 = '"'
func (c_3 *c_4) d_4() { const c_5 = "s_2" }`,
  'A.java': r`class d_1 { static final c_1 d_2 = """
  s_1 " s_2""", d_4 = new c_4<c_5, c_6>(); /* m_1 */ int c_2; void d_3() { c_3('"'); } }`,
  'a.kt': r`val d_1 = "s_1 $c_1 §{c_2("s_2")}" /* /* m_1 */ m_2 */
typealias d_2 = c_3
class d_3 { fun c_4.d_4() { val c_5 = ´c_6 ' c_7´ } }`,
  'a.rs': r`const d_1: &'c_1 str = r#"s_1 " s_2"#; // m_1
pub type d_2 = c_2;
impl c_3 for c_4 { fn d_3() { let c_5 = b'"'; } }
mod c_6 { struct d_4; }
macro_rules! d_5 { () => {} }`,
  'a.rb': r`c_0 = 1
class c_1::d_2 < c_2 # m_1
  def self.d_3(c_3) = c_4(<<~A, <<~'B', c_5)
    s_1 #{c_6}
  A
    #{s_2}
  B
  c_7 / c_8 / %w[s_3 [s_4]] =~ /s_5#{c_9}/
  c_10 <<c_11; c_12 <<eos
  s_6 '
eos
end`,
  'a.php': r`s_1 <?php const d_1 = "s_2 $c_1->c_2 {$c_3['s_3']}", d_3 = c_6; # m_1 ?> s_4 <?php
function d_2() { return <<<A
  s_5 $c_4
  A . '$s_6' . c_5; }`,
  'a.sh': r`d_1() { c_1 $# §{#c_2} \' "s_1 $c_3 $(c_4 "s_2")" '$s_3'; } # m_1
c_5 <<A <<'B' | c_6 $((1 << c_7))
s_4 ' $c_8
A
$s_5
B
c_9 $(( (1 << c_10) - 1 )) §{c_11%% #*} c_12 <<'a b.' <<c.d
s_6
a b.
s_7
c.d
c_13`,
  'a.css': r`.c_1 { c_2: url(//s_1/*) "s_2"; /* m_1 */ c_3: c_4 }`,
  'a.scss': r`$c_1: 's_1 #{c_2($c_3)} s_2' url(//s_3@2x/#{$c_4}) url($c_5) c_6; // m_1`,
  'a.sql': r`SELECT "c_1'", 's_1''s_2\', c_2, 's_3\'s_4', $a$ s_5 ' $a$ /* m_1 */ c_3 -- m_2`,
  'a.toml': r`c_1 = 's_1\' # m_1
c_2 = ["""s_2 # s_3
"""", c_3]`,
  'a.yml': r`c_1: c_2's c_3#c_4 # m_1
c_5: ['s_1'' # s_2', "s_3"]
c_6:
  - c_7: | # m_2
      s_4 # s_5

      s_6: '
    c_8: c_9 > c_10
      c_11`,
  'a.md': r`# s_1 ´c_1´ <!-- m_1 --> \´ s_2

´´´js
c_2 ´
´´´
s_3`,
};

async function found(option, name, text) {
  const { stdout } = await runInProcess('ugrep', ['-ow', option, String.raw`[cmsd]_\d+`, name], {
    files: { [name]: text },
  });
  return stdout.match(/\w+/g);
}

for (const [name, sample] of Object.entries(SAMPLES)) {
  test(`${name}: each word is found in its place, with LF, or with a BOM and CR LF`, async (t) => {
    for (const text of [sample, `\ufeff${sample.replaceAll('\n', '\r\n')}\r\n`]) {
      t.deepEqual(await found('--in=code', name, text), sample.match(/\b[cd]_\d+/g));
      t.deepEqual(await found('--in=comments', name, text), sample.match(/\bm_\d+/g));
      t.deepEqual(await found('--in=strings', name, text), sample.match(/\bs_\d+/g));
      t.deepEqual(await found('--definitions', name, text), sample.match(/\bd_\d+/g));
    }
  });

  test(`${name}: damaged code is still divided into ranges in order`, (t) => {
    const cut = fc.nat({ max: sample.length });
    const property = fc.property(cut, cut, (from, to) => {
      const text = sample.slice(0, from) + sample.slice(to);
      const [code, others] = [['code'], ['comments', 'strings']].map((regions) =>
        rangesOfRegions(languageNamed(name), text, regions),
      );
      const lengthOf = (ranges) => ranges.reduce((sum, at, index) => sum + (index % 2 === 0 ? -at : at), 0);
      t.true([code, others].every((ranges) => ranges.every((at, index) => index === 0 || at > ranges[index - 1])));
      t.is(lengthOf(code) + lengthOf(others), text.length + 1);
    });
    fc.assert(property, seeded(100));
  });
}
