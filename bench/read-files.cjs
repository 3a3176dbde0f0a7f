// The least that a search from a new Node process must do: list a tree and read its files, on one thread.
const { closeSync, openSync, readdirSync, readSync } = require('node:fs');

const chunk = Buffer.allocUnsafe(256 << 10);
const folders = [process.argv[2]];
for (const folder of folders) {
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    if (entry.isDirectory()) folders.push(`${folder}/${entry.name}`);
    else if (entry.isFile()) {
      const descriptor = openSync(`${folder}/${entry.name}`);
      for (let length = chunk.length; length === chunk.length;) length = readSync(descriptor, chunk);
      closeSync(descriptor);
    }
  }
}
