import { servePdf } from '../src/input/documents/pdf-text.js';

servePdf();
