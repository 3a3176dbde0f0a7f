/** What a search met and did not read, or may have misread, by the reason. An unread folder counts as one. */
export interface LeftOut {
  /** Folders that the search did not enter, since it was not recursive. */
  subfolders: number;
  /** Files and folders that an ignore file rules out. */
  ignored: number;
  hidden: number;
  /** Binary files, if the search skips those. */
  binary: number;
  /** Archives and compressed files that were not unpacked. */
  archives: number;
  /** Those that lie deeper inside others than --zmax allows. */
  nestedArchives: number;
  /** PDFs, office files and e-books that were not read as text. */
  documents: number;
  /** Files that were searched in an encoding that was a guess. */
  guessedEncoding: number;
  /** Files in a language whose syntax is not known, if the search needs that. */
  otherLanguages: number;
}

export type LeftOutReason = keyof LeftOut;

export const NOTHING_LEFT_OUT: Readonly<LeftOut> = {
  subfolders: 0,
  ignored: 0,
  hidden: 0,
  binary: 0,
  archives: 0,
  nestedArchives: 0,
  documents: 0,
  guessedEncoding: 0,
  otherLanguages: 0,
};
