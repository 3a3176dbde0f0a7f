import test from 'ava';
import { render, testRows } from '../support/render.js';

const FILE = { a: 'an owl flew\n' };
const LINES = { a: 'jay\nowl\n' };
const ALWAYS = '--color=always';

testRows([
  [`${ALWAYS} -Hn owl`, FILE, '‹1;35›a‹›‹36›:‹›‹1;32›1‹›‹36›:‹›an ‹›‹1;31›owl‹› flew‹›\n'],
  [`${ALWAYS} -B1 owl`, LINES, '‹33›jay‹›\n‹1;31›owl‹›\n'],
  [`${ALWAYS} -H --heading owl`, LINES, '‹1;35›a‹›‹1;35›ĸ‹›\n‹1;31›owl‹›\n\n'],
  [`${ALWAYS} -Hc owl`, FILE, '‹1;35›a‹›‹36›:‹›1\n'],
  [`${ALWAYS} --match`, FILE, 'an owl flew‹›\n'],
  [`${ALWAYS} -o --colors=mt=h+rB;38;5;208 owl`, FILE, '‹1;91;44;38;5;208›owl‹›\n'],
  [`${ALWAYS} -vA1 --colors=sl=1:cx=2:mc=4:rv owl`, LINES, '‹2›jay‹›\n‹4›owl‹›\n'],
  [`${ALWAYS} -Ho owl`, FILE, '‹1;35›a‹›‹36›:‹›‹4›owl‹›\n', { env: { GREP_COLOR: '4' } }],
  [`${ALWAYS} -Ho owl`, FILE, 'a‹›‹1;36›:‹›‹1;4›owl‹›\n', { env: { GREP_COLORS: 'se=+36:ms=hz,u' } }],
  [`${ALWAYS} -o --colors=ms=+31;+h,++G owl`, FILE, '‹1;31;1;102›owl‹›\n'],
  [`${ALWAYS} -o --colors=ms=4:mt=5 owl`, FILE, '‹4›owl‹›\n'],
  [`${ALWAYS} -o --colors=mt=5:ms= owl`, FILE, '‹5›owl‹›\n'],
  [`${ALWAYS} --colors=sl=2 o|w`, { a: 'ow\n' }, '‹1;31›o‹›‹2›‹›‹1;31›w‹›\n'],
  [`${ALWAYS} --match`, { a: 'a\r\n' }, 'a\r‹›\n'],
  [`${ALWAYS} -vC1 --colors=cx=2:mc=4 a`, { a: 'aa\nb\naa\n' }, '‹4›a‹›‹4›a‹›\nb‹›\n‹4›a‹›‹2›‹›‹4›a‹›\n'],
  [`${ALWAYS} -o --match --colors=sl=2`, { a: '\n' }, '‹2›‹›\n'],
  [`${ALWAYS} -o owl`, FILE, '‹5›owl‹›\n', { env: { GREP_COLOR: '4', GREP_COLORS: 'xx=1:ms=5:fn=?' } }],
  [`${ALWAYS} -o --colors=ms=u owl`, FILE, '‹4›owl‹›\n', { env: { GREP_COLORS: 'ms=5' } }],
  [`${ALWAYS} --tag -n owl`, FILE, '1:an ___owl___ flew\n'],
  ['--tag=<\\,,> owl', FILE, 'an <,owl> flew\n'],
  ['--hyperlink -l owl', FILE, 'a\n'],
]);

for (const [option, message] of [
  ['--colors=mt=red', /unknown colour 'e' in --colors value 'red'.*\(k r g y b m c w/],
  ['--colors=match=r', /unknown entry 'match=r'.* sl= cx= mt=/],
  ['--colors=mt', /unknown entry 'mt'/],
  ['--hyperlink=a b', /URL scheme.*'a b'/],
]) {
  test(`${option} is refused`, async (t) => {
    await t.throwsAsync(render([ALWAYS, option, 'owl'], FILE), { message });
  });
}
