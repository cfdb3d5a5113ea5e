export { pageOf } from './html.ts';
export { PAGE_OPTIONS, pageOptionsOf } from './options.ts';
export { type Source, sourceOfModel, sourceOfOde } from './source.ts';
export { workOnSaved } from './tasks.ts';
export { jobOf, revised, type Work, workOn } from './work.ts';
