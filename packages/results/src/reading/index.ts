export type { Cascade } from './cascades.ts';
export { curvesAt, unfollowedCurves } from './codimension-two.ts';
export { isConstant } from './constants.ts';
export { doublingsOf, fixedPeriodOf, hasInfinitePeriod, hasTrivialMultiplier, periodRemark } from './cycles.ts';
export { coveredBy, groupsOf, holds, hullOf, isSliver, runsOf, widthOf } from './intervals.ts';
export { type Outline, outlineOf } from './outline.ts';
export * from './regions.ts';
export { bifurcationAt, type Character, stabilityName, stepCharacters, stepStability } from './stability.ts';
export { coexistenceOf, gapsOf, placeOf, rangeOf, sampledStretchesOf, stablePartsOf } from './stable-parts.ts';
