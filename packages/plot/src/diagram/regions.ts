// The regions of a plane, each in a tint that tells what is stable there.
import { namesOfRegion, type Polygon, type Region, type Result } from '@bautin/results';
import { BLUE, FAINT, GREEN, INDIGO, OLIVE, ORANGE, PURPLE, SKY, VERMILION, WINE } from '../colours.ts';
import type { Band, Glyph, Point } from '../figure/figure.ts';
import type { Axes } from './projection.ts';

/** By the numbers of stable equilibria and cycles, so that the commonest regions look alike in every picture. */
const USUAL: Readonly<Record<string, string>> = { '1,0': FAINT, '0,1': ORANGE, '2,0': BLUE, '1,1': GREEN };
/** For the others, in the order of their areas. */
const FURTHER: readonly string[] = [PURPLE, INDIGO, VERMILION, OLIVE, SKY, WINE];

/** None unless the axes are the two parameters. */
export function regionsOf(result: Result, { x, y }: Axes): { bands: Band[]; legend: Glyph[] } {
  const parameters = Object.keys(result.param);
  const [across, up] = [x, y].map(({ kind, name }) => (kind === 'parameter' ? parameters.indexOf(name) : -1));
  const regions = result.kind === 'curves' && across + up === 1 ? (result.regions ?? []) : [];
  const keys = new Map<string, Glyph>();
  let taken = 0;
  const bandOf = (region: Region): Band => {
    const { short, contents } = namesOfRegion(result.model, region);
    const meaning = contents.startsWith(short) ? contents : [short, contents].filter(Boolean).join(': ');
    const usual = region.doubtful || region.others?.length ? undefined : USUAL[`${region.equilibria},${region.cycles}`];
    const key: Glyph = keys.get(meaning) ?? {
      colour: usual ?? FURTHER[taken++ % FURTHER.length],
      names: [short],
      shape: 'square',
      filled: true,
      isTint: true,
      meaning,
    };
    keys.set(meaning, key);
    const turned = (polygon: Polygon): Point[] => polygon.map((corner) => [corner[across], corner[up]]);
    const [outline, ...holes] = region.outlines.map(turned);
    return { outline, holes, colour: key.colour, names: key.names, name: short, key };
  };
  return { bands: regions.map(bandOf), legend: [...keys.values()] };
}
