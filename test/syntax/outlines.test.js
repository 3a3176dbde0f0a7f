// In each sample, the text `at_X` stands on a line whose function is named on the line that holds `X` as a word.
import test from 'ava';
import fc from 'fast-check';
import { seeded } from '../support/seeded.js';
import { headsByLine, lineStartsOf, outlineOf } from './support.js';

const SAMPLES = {
  'a.c': String.raw`
#define BLOCK { \
  at_none
static int
first(char *s) __must_hold(lock)
{
  char c = '}'; /* } */ s = "}\"";
  for_each(s) {
    at_first;
  }
#ifdef A
  if (a) {
#else
  if (b) {
#endif
    at_first;
  }
}
struct point table[] = {
  { at_none },
};
struct pair {
  union {
    int at_pair;
  };
};
int older(a)
  int a;
{
  at_older;
}`,
  'a.cpp': String.raw`
namespace n {
int at_none;
template <class T> class Box : public Base<T> {
 public:
  explicit Box2(int a) : a_{a}, b_(1'000) {
    auto f = [&](int) { return R"x(}")x"; };
    at_Box2;
  }
  bool operator<(const T &o) const noexcept {
    at_operator;
  }
  int at_Box;
};
auto Other::make() -> std::vector<int> {
  at_make;
}
}`,
  'a.cs': String.raw`
namespace N {
  class Shop<T> where T : class {
    public int Size {
      get { return at_Size; }
    }
    int Twice(int a) =>
      at_Twice;
    [Test]
    void Sell() {
      var s = @"}""\" + $"{(a ? "}" : b)}";
      using (var x = new Foo()) { at_Sell(); }
      int Local() {
        at_Local();
      }
    }
    int at_Shop = 1;
  }
}`,
  'A.java': `
class Shop {
  @Check({1, 2})
  <T> List<T> sell(int a) throws Oops {
    Object o = new Runnable() {
      public void run() {
        at_run();
      }
    };
    String s = """
      }""";
    if (Shop.class != null) { at_sell(); }
  }
  static { at_Shop(); }
}`,
  'a.kt': `
data class Item(
  val at_Item: Int,
)
class Shop : Base() {
  fun twice(a: Int) =
    at_twice
  @Native
  external fun next() = n++
  val at_Shop = 1
  fun <T> List<T>.sell() {
    /* /* } */ } */ println("\${f("}")}")
    each { at_sell() }
  }
}`,
  'a.tsx': `
describe('x', () => {
  at_describe()
})
export const load = async <T,>(a: T): Promise<{ a: T }> => {
  const s = \`}\${{ a: '}' }.a}\`, r = /[}/]/
  items.map((item) => {
    return <p>Don't {at_load}</p>
  })
}
try {
}
catch (e) {
  at_none
}
const short = (a) =>
  at_short
const at_none = {
  method() { return 1 / 2 },
  other: function () {
    at_other
  },
}
class Shop<T> extends Base<{ a: 1 }> implements A, B {
  at_Shop = 1
  @bound
  private async *sell(): Result<A, B> {
    if (a) { at_sell }
  }
  catch(error) {
    at_error
  }
}`,
  'a.py': `
class Shop:
    def sell(self,
  a):
        s = """
def no():
at_sell
"""
# comment at_sell
        def inner(): pass
        at_sell
    at_Shop = 1
at_none = 1`,
  'a.go': `
type Shop struct {
	at_Shop int
}
func (s *Shop2) Sell(a interface{}) map[string]struct{} {
	t := \`}\\\`
	go func() { at_Sell() }()
}
var at_none = []int{1}`,
  'a.rs': `
impl<'a> Show for Shop<'a> {
    const at_Shop: char = '}';
    fn sell<T>(&'a self) -> impl Fn([u8; 2])
    where T: Copy {
        let s = r#"}""#; /* /* } */ } */
        match a { _ => { at_sell() } }
    }
}
static at_none: u8 = 1;`,
  'a.rb': `
class Shop
  def sell(a)
    return if a.end
    x = if a then 1 else 2 end
    while a do a = %w[end [end]] end
    each(<<~TEXT) do |b|
      end
    TEXT
      b =~ /end/ ? { end: :end } : "#{f("end")}"
    end
    at_sell
  end
  def twice(a) = a / 2
  at_Shop
end
at_none`,
  'a.php': `<p>Don't { at_none</p><?php
class Shop {
  #[Route('}')]
  public function sell(): ?int {
    $s = <<<TEXT
    }
    TEXT; # }
    $f = function () use ($a) { at_sell(Shop::class); };
    ?> } <?php
    at_sell();
  }
  const at_Shop = 1;
}`,
  'a.md': `---
title: at_none
---
# Top
at_Top
\`\`\`sh
# comment
\`\`\`
at_Top

Under
-----
- item
---
at_Under
## Next
at_Next`,
};

const outline = (name, text) => headsByLine(text, outlineOf(name, text));

for (const [name, sample] of Object.entries(SAMPLES)) {
  test(`${name}: each line has its function, with LF or CR LF`, (t) => {
    const lines = sample.split('\n');
    for (const found of [sample, sample.replaceAll('\n', '\r\n')].map((text) => outline(name, text))) {
      for (const [index, line] of lines.entries()) {
        const wanted = /at_(\w+)/.exec(line)?.[1];
        const expected = lines.find((other) => new RegExp(`\\b${wanted}\\b`).test(other));
        if (wanted !== undefined) t.is(lines[found[index]], expected, line);
      }
    }
  });

  test(`${name}: a line has the same function when no other is wanted`, (t) => {
    const starts = [...lineStartsOf(sample), sample.length + 1];
    for (const [index, head] of outline(name, sample).entries()) {
      t.is(headsByLine(sample, outlineOf(name, sample, starts.slice(index, index + 2)))[index], head);
    }
  });

  test(`${name}: damaged code gives definitions that lie within it`, (t) => {
    const cut = fc.nat({ max: sample.length });
    const property = fc.property(cut, cut, (from, to) => {
      const text = sample.slice(0, from) + sample.slice(to);
      const definitions = outlineOf(name, text);
      return definitions.every(
        ({ start, head, end }) => start >= 0 && start <= head && head <= end && end < text.length,
      );
    });
    t.notThrows(() => fc.assert(property, seeded(100)));
  });
}

test('a long row of macros, which could be the attributes of a function, takes no time', (t) => {
  const text = `${'__MACRO(a)\n'.repeat(70)}static int f(void)\n{\n}\n`;
  t.is(outline('a.c', text)[71], 70);
});
