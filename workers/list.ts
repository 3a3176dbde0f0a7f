import { serveListings } from '../src/walk/parallel/listing-thread.js';

serveListings();
