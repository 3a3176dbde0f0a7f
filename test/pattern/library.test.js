import { readdirSync, readFileSync } from 'node:fs';
import test from 'ava';
import { packageFile } from '../../build/package-files.js';
import { matchesOf, specOf } from '../support/patterns.js';

const r = String.raw;
const read = (name) =>
  readFileSync(packageFile(`patterns/${name}`), 'utf8')
    .trimEnd()
    .split('\n');

/** A file of the library, and a sample in which «» marks what it must find. */
const SAMPLES = {
  'c/comments': 'a; «/* one\n * two */» b «/**/» «// more \\\nand more»\nc',
  'c/strings': r`«"a\"b"» x «'"'» «L"wide"» «'\''» «"c\\"»`,
  'c/names': '«int» «_a1» = 0x1f + «é»;',
  'c/functions': 'int «main(»void) { if («iffy (»1)) return (sizeof(x)); }',
  'c/classes': '«struct point\n{» struct point *next; }; «enum e {»',
  'c++/comments': '«// a»\nb «/* c */»',
  'c++/strings': '«R"(a"\nb)"» «u8"c"» «R"x(d)" e)x"»',
  'c++/names': '«std»::«vector»<«T»>',
  'c++/functions': '«A::~A(») {} catch (e) { «std::move(»x); }',
  'c++/classes': 'class A; «class B final : public A {» «enum class C : int {»',
  'java/comments': '«/** doc */» a «// b»',
  'java/strings': '«"""\n a "b"\n"""» + «"c"» + «\'d\'»',
  'java/names': '«a$b».«$c»(1)',
  'java/functions': 'void «run(») { synchronized (x) { «go(»); } }',
  'java/classes': 'public «class A» { «interface B» {} «record C(»int x) {} } record it',
  'js/comments': 'a «// b /* c»\n«/* d */»',
  'js/strings': '«`a\n"b"`» «\'c\\\'\'» «""»',
  'js/names': '«$el».«on»(1e3)',
  'js/functions': 'function «f(») {} const «g = async (a) =>» a; «h = x =>» 1; for (;;);',
  'js/classes': '«class A» extends B {} x = class extends A {}',
  'ts/comments': '«/// <reference />»\na',
  'ts/strings': "let a: «'b'» = «`c`»",
  'ts/names': '«let» «a»: «T»',
  'ts/functions': 'function «f<T>(»a: T) {} const «g = (a: T): T =>» a; while (a);',
  'ts/classes': '«interface A» {} «enum B» {} abstract «class C» {}',
  'python/comments': 'a = 1 «# one»',
  'python/strings': '«"""a\n"b"\n"""» «f\'{c}\'» «rb"d"» «""»',
  'python/names': '«self».«_x» = 10',
  'python/functions': 'async «def go»(): undef x',
  'python/classes': '«class A»(B): subclass c',
  'go/comments': '«// a»\n«/* b\n*/»',
  'go/strings': '«`a\\\n`» «"b"» «\'\\n\'»',
  'go/names': '«x» := «fmt».«Println»',
  'go/functions': '«func (s *S) Run(») {} «func Map[»T any]() { f := func(a int) error {} }',
  'go/classes': '«type A struct» {}\n«type B[T any] interface» {}\ntype C int',
  'rust/comments': '«/// doc»\n«/* a */»',
  'rust/strings': 'fn f<\'a>(x: &\'a str) { «r#"a"b"#» «b\'c\'» «"d\ne"» }',
  'rust/names': '«let» «x» = 1;',
  'rust/functions': 'pub «fn go»<T>(f: fn(u8)) {}',
  'rust/classes': '«struct A»; «trait B» {} «enum C» {}',
  'json/strings': r`{«"a"»: «"b\"c"»}`,
  'json/keys': '{«"a":» "b", «"c" :» ["d", ":"]}',
  'json/numbers': '["12", «-1.5e+3», «0»]',
  'xml/comments': '<a>«<!-- b\n> -->»</a>',
  'xml/cdata': '<a>«<![CDATA[ <b>\n ]]>»</a>',
  'xml/tags': '«<a href=">"\n>»b«</a>»<!-- c -->',
  'xml/attributes': '<a «x:y="1"» «z = \'2\'»>',
};

const plain = (sample) => sample.replace(/[«»]/g, '');
const files = readdirSync(packageFile('patterns')).flatMap((language) =>
  readdirSync(packageFile(`patterns/${language}`)).map((name) => `${language}/${name}`),
);

for (const name of files) {
  const sample = SAMPLES[name.replace('zap_', '')];
  if (name.includes('zap_')) {
    test(`${name} hides what its counterpart finds`, async (t) => {
      const found = await matchesOf(specOf([...read(name), r`\S`]), plain(sample));
      t.is(found.join(''), sample.replace(/«[^»]*»|\s/g, ''));
    });
  } else {
    test(`${name} finds what it should`, async (t) => {
      t.deepEqual(await matchesOf(specOf(read(name)), plain(sample)), sample.match(/(?<=«)[^»]*/g));
    });
  }
}
