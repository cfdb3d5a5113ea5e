// The browser's storage, and the history of the work in it.
import { History, type Store } from '../keeping/history.ts';
import { SETUP } from './setup.ts';

/** Even to name a storage throws, where the browser allows none. */
function storeOf(storage: () => Storage): Store {
  const attempt = <T>(use: (of: Storage) => T): T | undefined => {
    try {
      return use(storage());
    } catch {
      return undefined;
    }
  };
  return {
    keys: () => attempt(Object.keys) ?? [],
    get: (key) => attempt((of) => of.getItem(key)) ?? undefined,
    set: (key, text) =>
      attempt((of) => {
        of.setItem(key, text);
        return true;
      }) ?? false,
    remove: (key) => attempt((of) => of.removeItem(key)),
  };
}

export const LOCAL: Store = storeOf(() => localStorage);
/** Of this tab alone, but a duplicate of the tab begins with a copy. */
const SESSION: Store = storeOf(() => sessionStorage);

/** FNV-1a. */
function hashOf(content: string): string {
  let hash = 0x811c9dc5;
  for (let i = 0; i < content.length; i++) hash = Math.imul(hash ^ content.charCodeAt(i), 0x01000193);
  return (hash >>> 0).toString(16);
}

/** All local files may share one store. */
const PAGE: string = `bautin ${location.pathname}`;
const [PLACE, RIGHT]: readonly string[] = [`${PAGE} key`, `${PAGE} may write`];

export const HISTORY: History = new History(LOCAL, PAGE, hashOf(JSON.stringify(SETUP.work)), SETUP.work, {
  key: SESSION.get(PLACE) ?? '',
  isOwn: SESSION.get(RIGHT) === 'true',
});

/** Tells the next load of this tab where its work is. The right to write there is passed on only while the page is left. */
export function leaveBookmark(isLeaving: boolean): void {
  const { key, isOwn } = HISTORY.bookmark;
  SESSION.set(PLACE, key);
  SESSION.set(RIGHT, `${isOwn && isLeaving}`);
}
