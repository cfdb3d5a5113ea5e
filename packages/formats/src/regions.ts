// The regions of a plane, in words.
import {
  areaOf,
  counted,
  hullOf,
  namesOfRegion,
  type OtherBehaviour,
  type Patch,
  type Result,
  widthOf,
} from '@bautin/results';
import { alignColumns } from './columns.ts';
import { describeRange } from './digits.ts';
import type { Cells } from './grouped.ts';

/** Outlines are chords of the curves, and good to no more. */
const DIGITS = 4;
/** More slivers than this are counted, and the largest alone are placed. */
const MAX_SLIVERS = 3;
const WITH_WINDOWS: readonly OtherBehaviour[] = ['quasiperiodic', 'chaotic', 'irregular'];

const extentOf = ({ outlines }: Patch, axis: number): string =>
  describeRange(hullOf(outlines[0].map((corner) => corner[axis])), DIGITS);

/** A row for each region. None if they were not asked for. */
export function regionCells(result: Result): Cells {
  const { param, model } = result;
  const regions = (result.kind === 'curves' && result.regions) || [];
  const parameters = Object.keys(param);
  const box = Object.values(param).reduce((product, range) => product * widthOf(range), 1);
  const rows = regions.map((region) => {
    const { short, contents } = namesOfRegion(model, region);
    const share = `${Number(((100 * areaOf(region)) / box).toPrecision(2))}%`;
    return [short, contents || 'none', share, ...parameters.map((_, axis) => extentOf(region, axis))];
  });
  return [['region', 'stable states', 'of the box', ...parameters], rows];
}

/** How far the counts can be trusted, and a sentence on the slivers. */
export function notesOnRegions(result: Result): string[] {
  if (result.kind !== 'curves' || !result.regions) return [];
  const { regions, slivers = [] } = result;
  const parameters = Object.keys(result.param);
  const places = slivers
    .toSorted((a, b) => areaOf(b) - areaOf(a))
    .slice(0, MAX_SLIVERS)
    .map((sliver) => parameters.map((name, axis) => `${name} ${extentOf(sliver, axis)}`).join(', '));
  const which = slivers.length > MAX_SLIVERS ? ', the largest within' : ', within';
  return [
    regions.some(({ doubtful }) => doubtful) && 'The counts of a region marked "?" may not hold all over it.',
    regions.some(({ others }) => others?.some((other) => WITH_WINDOWS.includes(other))) &&
      'Among quasiperiodic or chaotic motion there are usually windows of stable cycles, and most are not counted.',
    !result.search &&
      'The counts hold what a few slices found. --search looks further for disconnected states and small islands.',
    slivers.length > 0 &&
      `${counted(slivers.length, 'sliver is', 'slivers are')} too thin to resolve${which} ${places.join('; ')}.`,
  ].filter((note) => note !== false);
}

export function regionTable(result: Result): string {
  const [headings, rows] = regionCells(result);
  return [...(rows.length > 0 ? [alignColumns(headings, rows)] : []), ...notesOnRegions(result)].join('\n');
}
