// The mirror images of the branches that were computed. They come after those, and each special point is listed once.
import { byName, compose, identity, inverse, type Permutation } from '@bautin/equations';
import {
  type BranchEnd,
  type CyclePoint,
  type EquilibriumPoint,
  quantitiesOfSamples,
  type Search,
  SPECIAL_TYPES,
  type SpecialPoint,
} from '@bautin/results';
import type { Problem } from '../options/problem.ts';
import type { Assembly } from '../planner/assemble.ts';
import type { Branch, Entry } from '../planner/branch.ts';
import type { RecordedPoint } from '../planner/branch-kind.ts';
import type { Families } from './families.ts';
import { imagesOf } from './orbit-of-branch.ts';
import { cellsOf, patternOf } from './pattern.ts';
import { takes } from './signature.ts';

/** The fields of points, special points and their accuracies that have a value for each variable. */
const BY_VARIABLE = ['state', 'max', 'min', 'mean', 'extrema', 'values'];

function permuted<T extends object>(fields: T, variables: readonly string[], g: Permutation): T {
  const image = { ...fields } as Record<string, Record<string, unknown> | undefined>;
  for (const key of BY_VARIABLE) {
    const values = image[key];
    if (values) image[key] = byName(variables, (i) => values[variables[g[i]]]);
  }
  return image as T;
}

/** Outputs need not be symmetric, so those over a cycle are measured again. */
function imageOfPoint(
  point: RecordedPoint,
  { system: { variables }, outputs }: Problem,
  g: Permutation,
): RecordedPoint {
  const image = permuted(point as EquilibriumPoint | CyclePoint, variables, g);
  if (!('orbit' in image)) return image;
  image.orbit = permuted(image.orbit, variables, g);
  if (outputs.names.length === 0) return image;
  const { auxMax, auxMin, auxMean } = quantitiesOfSamples(
    image.orbit,
    variables,
    Object.values(image.parameters),
    outputs,
  );
  return Object.assign(image, { auxMax, auxMin, auxMean });
}

/** A special point that is listed: the image under `g` of one that was computed at `entry`. */
interface Listed {
  readonly point: SpecialPoint;
  readonly source: SpecialPoint;
  readonly entry: Entry;
  readonly g: Permutation;
}

/** `grown` are the branches that `assembly` was made of. */
export function withImages(assembly: Assembly, grown: readonly Branch[], families: Families): Assembly {
  const { problem, symmetry } = families;
  const { variables } = problem.system;
  const { group } = symmetry;
  const context = { group, variables, cells: new Set(cellsOf(group).flat()) };
  const orbits = grown.map((branch) => imagesOf(families, branch));
  const copies = [
    ...grown.map((_, k) => ({ k, g: identity(group.size) })),
    ...orbits.flatMap(({ maps }, k) => maps.slice(1).map((g) => ({ k, g }))),
  ];
  const entryOf = ({ branch, index }: SpecialPoint): Entry => grown[branch - 1].entries[index];
  const listed: Listed[] = [];
  const find = (source: SpecialPoint, g: Permutation): Listed | undefined => {
    const entry = entryOf(source);
    const isSame = (other: Listed): boolean =>
      other.source.type === source.type &&
      families.areLevel(entry, other.entry) &&
      takes(compose(other.g, inverse(g)), families.signatureAt(entry), families.signatureAt(other.entry));
    return listed.find((other) => other.source === source && other.g === g) ?? listed.find(isSame);
  };
  for (const [place, { k, g }] of copies.entries()) {
    for (const source of assembly.special.filter(({ branch }) => branch === k + 1)) {
      if (SPECIAL_TYPES[source.type].crossing && find(source, g)) continue;
      const accuracy = permuted(source.accuracy, variables, g);
      const point = { ...permuted(source, variables, g), id: listed.length + 1, branch: place + 1, accuracy };
      listed.push({ point, source, entry: entryOf(source), g });
    }
  }
  const branches = copies.map(({ k, g }, place) => {
    const { kind, points, ends } = assembly.branches[k];
    const linked = ({ special, ...end }: BranchEnd): BranchEnd => {
      const id = special && find(assembly.special[special - 1], g)?.point.id;
      return id ? { ...end, special: id } : end;
    };
    return {
      id: place + 1,
      kind,
      pattern: patternOf(context, families.isotropyAt(families.typicalOf(grown[k])), g, kind === 'cycle'),
      images: orbits[k].count,
      ...(place !== k && { imageOf: k + 1 }),
      points: place === k ? points : points.map((point) => imageOfPoint(point, problem, g)),
      ends: [linked(ends[0]), linked(ends[1])] as [BranchEnd, BranchEnd],
    };
  });
  return { branches, special: listed.map(({ point }) => point), warnings: assembly.warnings };
}

/** The images of the branches that a search has added are its findings too. */
export function withImagesAdded(search: Search, { branches }: Assembly): Search {
  const added = branches.filter(({ id, imageOf = id }) => search.branches.includes(imageOf));
  return { ...search, branches: added.map(({ id }) => id) };
}
