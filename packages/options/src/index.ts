export { checkOption, checkOptions } from './check.ts';
export { checkRange } from './range.ts';
export { asRecorded } from './record.ts';
export * from './shared.ts';
export * from './table.ts';
export * from './values.ts';
