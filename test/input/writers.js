// The least that makes a tar, a zip or a PDF, for tests whose point is what is inside.
import crc32 from 'crc-32';

/** A member's name that `tarOf` and `zipOf` store as these bytes. */
export function storedName(bytes) {
  return String.fromCharCode(...Array.from(bytes, (byte) => (byte < 0x80 ? byte : 0xdc00 + byte)));
}

function bytesOf(name) {
  return name.isWellFormed() ? Buffer.from(name) : Buffer.from(name, 'latin1');
}

export function signTarHeader(header) {
  const sum = header.fill(' ', 148, 156).reduce((total, byte) => total + byte);
  header.write(`${sum.toString(8).padStart(6, '0')}\0`, 148);
}

export function tarOf(members) {
  const blocks = Object.entries(members).flatMap(([name, content]) => {
    const body = Buffer.from(content);
    const header = Buffer.alloc(512);
    bytesOf(name).copy(header);
    header.write(body.length.toString(8).padStart(11, '0'), 124);
    signTarHeader(header);
    return [header, body, Buffer.alloc(-body.length & 511)];
  });
  return Buffer.concat([...blocks, Buffer.alloc(1024)]);
}

/** Little-endian numbers, each given with its width. */
function numbers(...fields) {
  return Buffer.concat(
    fields.map(([width, value]) =>
      Buffer.from(Array.from({ length: width }, (_, at) => (at < 4 ? value >>> (8 * at) : 0))),
    ),
  );
}

export function zipOf(members, { method = 0, pack = (bytes) => bytes } = {}) {
  const [bodies, directory] = [[], []];
  let offset = 0;
  for (const [text, content] of Object.entries(members)) {
    const [name, bytes] = [bytesOf(text), Buffer.from(content)];
    const packed = pack(bytes);
    const common = numbers(
      [4, 20],
      [6, method],
      [4, crc32.buf(bytes)],
      [4, packed.length],
      [4, bytes.length],
      [4, name.length],
    );
    bodies.push(Buffer.concat([Buffer.from('PK\x03\x04'), common, name, packed]));
    directory.push(Buffer.concat([Buffer.from('PK\x01\x02\0\0'), common, numbers([10, 0], [4, offset]), name]));
    offset += bodies.at(-1).length;
  }
  const listing = Buffer.concat(directory);
  const end = numbers([4, 0], [2, directory.length], [2, directory.length], [4, listing.length], [6, offset]);
  return Buffer.concat([...bodies, listing, Buffer.from('PK\x05\x06'), end]);
}

/** A PDF with one page for each content stream, which is a string or `{ deflated }`. `/F` is the given font. */
export function pdfOf(pages, { font = '/Subtype/Type1/BaseFont/Helvetica', annotations = '' } = {}) {
  const stream = (bytes, filter) => `<</Length ${bytes.length}${filter}>>\nstream\n${bytes}\nendstream`;
  const objects = [
    '<</Type/Catalog/Pages 2 0 R>>',
    `<</Type/Pages/Count ${pages.length}/Kids[${pages.map((_, n) => `${3 + 2 * n} 0 R`).join(' ')}]>>`,
    ...pages.flatMap((page, n) => [
      `<</Type/Page/Parent 2 0 R/MediaBox[0 0 600 800]/Contents ${4 + 2 * n} 0 R/Annots[${annotations}]
        /Resources<</Font<</F<</Type/Font${font}>>>>>>>>`,
      page.deflated ? stream(page.deflated.toString('latin1'), '/Filter/FlateDecode') : stream(page, ''),
    ]),
  ];
  let body = '%PDF-1.5\n';
  let table = `xref\n0 ${objects.length + 1}\n0000000000 65535 f \n`;
  for (const [n, object] of objects.entries()) {
    table += `${String(body.length).padStart(10, '0')} 00000 n \n`;
    body += `${n + 1} 0 obj\n${object}\nendobj\n`;
  }
  const trailer = `trailer\n<</Root 1 0 R/Size ${objects.length + 1}>>\nstartxref\n${body.length}\n%%EOF\n`;
  return Buffer.from(body + table + trailer, 'latin1');
}
