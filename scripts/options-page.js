// Writes docs/options.md from the option table.
import fs from 'node:fs';
import { optionsPage } from '../build/cli/help/manual.js';

fs.writeFileSync(new URL('../docs/options.md', import.meta.url), optionsPage());
