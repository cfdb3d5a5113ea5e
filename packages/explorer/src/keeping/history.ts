// The works of one page, in a store that all its tabs share. Each work has a key of its own, which only one tab writes.
import { pageOptionsOf } from '../options.ts';
import type { Work } from '../work.ts';
import { fingerprintOf, holdsWork, isTyped } from './changes.ts';

/** Such as the browser's local storage. Where that is forbidden or full, nothing throws. */
export interface Store {
  keys(): string[];
  get(key: string): string | undefined;
  /** False if the text was not stored. */
  set(key: string, text: string): boolean;
  remove(key: string): void;
}

export interface Entry {
  key: string;
  work: Work;
  /** When it was last changed, in milliseconds. 0 if that is not known. */
  time: number;
  /** As it is stored. */
  text: string;
}

/** Where a tab was before it was loaded again. */
export interface Bookmark {
  key: string;
  /** Whether it may go on writing there. A duplicated tab may not. */
  isOwn: boolean;
}

const MOST_ENTRIES = 30;
/** In characters. Browsers give about five million to all pages together. */
const MOST_TEXT = 1.5e6;
/** These are the last to go, since Undo may want them. Of the rest, typed equations outlast values. */
const RECENT = 4;

function entryOf(key: string, work: Work, time: number): Entry {
  return { key, work, time, text: JSON.stringify({ ...work, time }) };
}

/** A page without a history stores no time, and may have `search` and `limits` in place of `options`. */
interface Stored extends Omit<Work, 'options'>, Partial<Pick<Work, 'options'>> {
  time?: number;
  search?: boolean;
  limits?: object;
}

function parsed(key: string, text: string | undefined = '{}'): Entry[] {
  try {
    const { time = 0, search, limits, ...rest }: Stored = JSON.parse(text);
    const work = { ...rest, options: rest.options ?? pageOptionsOf({ search, ...limits }) };
    // Throws at what is no work.
    holdsWork(work);
    return work.format === 1 ? [{ key, work, time, text }] : [];
  } catch {
    return [];
  }
}

export class History {
  private readonly store: Store;
  private readonly page: string;
  private readonly prefix: string;
  /** What the store had no room for. It lasts until the page is left. */
  private readonly unstored: Map<string, Entry> = new Map();
  /** The present work, as it was last read or written. */
  private present: Entry;
  private isOwn: boolean;

  /** A `page` that is written again for other input is another `edition`. It starts afresh, and lists the older works. */
  constructor(store: Store, page: string, edition: string, first: Work, bookmark?: Bookmark) {
    this.store = store;
    this.page = `${page} `;
    this.prefix = `${page} ${edition}`;
    const own = this.entries().filter(({ key }) => `${key} `.startsWith(`${this.prefix} `));
    const marked = own.find(({ key }) => key === bookmark?.key);
    this.present = marked ?? own[0] ?? entryOf('', first, 0);
    this.isOwn = marked !== undefined && bookmark?.isOwn === true;
  }

  get work(): Work {
    return this.present.work;
  }

  get bookmark(): Bookmark {
    return { key: this.present.key, isOwn: this.isOwn };
  }

  /** Records the present work. False if it will not outlast the page. */
  keep(work: Work): boolean {
    const { key, time, work: before } = this.present;
    // Another tab may have cleared it away.
    if (work === before && (!this.isOwn || this.store.get(key) !== undefined)) return !this.unstored.has(key);
    // Looking about in an old tab does not make its work the latest.
    const isSame = fingerprintOf(work) === fingerprintOf(before);
    return this.write(entryOf(this.isOwn ? key : this.newKey(), work, isSame ? time : this.now()));
  }

  /** Leaves `work` in the history, and goes on with `next`. */
  replace(work: Work, next: Work): boolean {
    const isWanted = holdsWork(work);
    if (isWanted) {
      // The tab that wrote it may yet change it.
      if (!this.isOwn) this.write(entryOf(this.newKey(), work, this.now()));
      this.keep(work);
    }
    return this.write(entryOf(this.isOwn && !isWanted ? this.present.key : this.newKey(), next, this.now()));
  }

  /** The other works that can be gone back to, the latest first. */
  list(present: Work): Entry[] {
    const seen = new Set([fingerprintOf(present)]);
    return this.entries().filter(({ key, work }) => {
      if (this.isOwn && key === this.present.key) return false;
      const fingerprint = fingerprintOf(work);
      return !seen.has(fingerprint) && seen.add(fingerprint) && holdsWork(work);
    });
  }

  /** With the copies that `list` leaves out. */
  forget(work: Work): void {
    const fingerprint = fingerprintOf(work);
    for (const entry of this.others()) if (fingerprintOf(entry.work) === fingerprint) this.remove(entry);
  }

  /** Later than the last, however coarse the clock. */
  private now(): number {
    return Math.max(Date.now(), this.present.time + 1);
  }

  private newKey(): string {
    return `${this.prefix} ${this.now().toString(36)}${Math.random().toString(36).slice(2)}`;
  }

  private entries(): Entry[] {
    const keys = this.store.keys().filter((key) => key.startsWith(this.page) && !this.unstored.has(key));
    const all = [...keys.flatMap((key) => parsed(key, this.store.get(key))), ...this.unstored.values()];
    return all.sort((a, b) => b.time - a.time || (a.key < b.key ? 1 : -1));
  }

  private others(): Entry[] {
    return this.entries().filter(({ key }) => key !== this.present.key);
  }

  private remove({ key }: Entry): void {
    this.unstored.delete(key);
    this.store.remove(key);
  }

  /** The other entries, the most valuable first. Copies and models that were only opened come last. */
  private ranked(): Entry[] {
    const others = this.others();
    const listed = this.list(this.work);
    const older = listed.slice(RECENT);
    return [
      ...listed.slice(0, RECENT),
      ...older.filter(({ work }) => isTyped(work)),
      ...older.filter(({ work }) => !isTyped(work)),
      ...others.filter(({ key }) => !listed.some((each) => each.key === key)),
    ];
  }

  private write(entry: Entry): boolean {
    const isNew = entry.key !== this.present.key;
    [this.present, this.isOwn] = [entry, true];
    if (isNew) this.prune();
    // A saved result that is too large is left out, and is computed again from its model.
    const { key, work, time, text } = entry;
    const lean = work.saved ? entryOf(key, { ...work, saved: undefined }, time).text : text;
    const isStored = this.store.set(key, text) || this.storeBeforeOthers(key, lean);
    if (isStored) this.unstored.delete(key);
    else this.unstored.set(key, entry);
    return isStored;
  }

  private prune(): void {
    let size = 0;
    for (const [place, entry] of this.ranked().entries()) {
      const isKept = place === 0 || (place < MOST_ENTRIES && size + entry.text.length <= MOST_TEXT);
      if (isKept) size += entry.text.length;
      else this.remove(entry);
    }
  }

  /** Makes room at the cost of other works, but never of typed equations for a work without any. */
  private storeBeforeOthers(key: string, text: string): boolean {
    if (this.store.set(key, text)) return true;
    const spare = this.ranked().filter(
      (each) => !this.unstored.has(each.key) && (isTyped(this.work) || !isTyped(each.work)),
    );
    const removed: Entry[] = [];
    for (const entry of spare.toReversed()) {
      this.store.remove(entry.key);
      removed.push(entry);
      if (!this.store.set(key, text)) continue;
      for (const each of removed) this.unstored.set(each.key, each);
      return true;
    }
    for (const each of removed) this.store.set(each.key, each.text);
    return false;
  }
}
