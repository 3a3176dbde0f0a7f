import { readdirSync, readFileSync } from 'node:fs';
import test from 'ava';
import { packageFile } from '../../build/package-files.js';
import { matchesOf, specOf } from '../support/patterns.js';
import { SAMPLES } from './library-samples.js';

const r = String.raw;
const read = (name) =>
  readFileSync(packageFile(`patterns/${name}`), 'utf8')
    .trimEnd()
    .split('\n');

const plain = (sample) => sample.replace(/[«»]/g, '');
const files = readdirSync(packageFile('patterns')).flatMap((language) =>
  readdirSync(packageFile(`patterns/${language}`)).map((name) => `${language}/${name}`),
);

for (const name of files) {
  const sample = SAMPLES[name] ?? SAMPLES[name.replace('zap_', '')];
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
