import type { PlaceTable } from '../input/documents/places.js';

declare module '../input/receiver.js' {
  interface Source {
    readonly places?: PlaceTable;
  }
}
