export { pageOf } from './html.ts';
export { offeredRows, PAGE_OPTIONS, pageOptionsOf } from './options.ts';
export { callOf } from './problems/going-on.ts';
export { type Source, sourceOfModel, sourceOfOde } from './source.ts';
export { workOnSaved } from './tasks.ts';
export { jobOf, type Work, workOn } from './work.ts';
