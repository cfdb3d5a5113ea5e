import type { Work } from '../work.ts';

/** The work, and the way to change it. Changes are functions, since several can come before the page is drawn again. */
export interface Editing {
  work: Work;
  update(change: (work: Work) => Work): void;
}
