// Moves between searches: into and out of folders, and back to the bookmark.
import { isSameSearch, narrowed, widened } from './query.js';
import { goTo } from './scrolling.js';
import { currentIndex, currentRow, firstVisible, type State } from './state.js';

export function narrowToCurrentRow(state: State): void {
  const path = currentRow(state)?.source?.path;
  const query = path !== undefined && path !== state.query.settings.label && narrowed(state.query, path);
  if (!query) return;
  state.history.push({ query: state.query, top: firstVisible(state) });
  state.query = query;
}

export function widenSearch(state: State): void {
  const earlier = state.history.pop();
  state.query = earlier?.query ?? widened(state.query) ?? state.query;
  state.nextTop = earlier?.top ?? 0;
}

export function setBookmark(state: State): void {
  state.bookmark = { query: state.query, top: currentIndex(state), history: [...state.history] };
  state.note = 'Bookmark set; CTRL-R returns here';
}

export function goToBookmark(state: State): void {
  const { bookmark } = state;
  if (bookmark === undefined) {
    state.note = 'There is no bookmark; CTRL-X sets one';
    return;
  }
  if (isSameSearch(state.query, bookmark.query)) goTo(state, bookmark.top);
  else state.nextTop = bookmark.top;
  state.query = bookmark.query;
  state.history = [...bookmark.history];
}
