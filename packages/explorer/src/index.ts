export { pageOf } from './html.ts';
export { type Source, sourceOfModel, sourceOfOde } from './source.ts';
export { workOnSaved } from './tasks.ts';
export { jobOf, type Limits, revised, type Work, workOn } from './work.ts';
