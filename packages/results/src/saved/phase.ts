import * as v from 'valibot';
import type { Path, PhasePlane } from '../phase-plane.ts';
import { eigenvalues, faultIn, loose, number, range, stable } from './schemas.ts';

const TYPES: Readonly<Record<PhasePlane['equilibria'][number]['type'], true>> = {
  node: true,
  focus: true,
  saddle: true,
  degenerate: true,
};

function paths(labels: v.ObjectEntries = {}): v.GenericSchema {
  return v.array(
    v.pipe(
      v.object({ ...labels, x: v.array(number), y: v.array(number) }),
      v.check(({ x, y }: Path) => x.length === y.length, 'Expected as many values of y as of x'),
    ),
  );
}

export function faultInPhasePlane(plane: PhasePlane): string | undefined {
  return faultIn(
    plane,
    v.object({
      x: v.string(),
      y: v.string(),
      xlim: range,
      ylim: range,
      nullclines: paths({ of: v.picklist([plane.x, plane.y].filter((name) => typeof name === 'string')) }),
      field: v.array(v.object({ x: number, y: number, dx: loose, dy: loose })),
      equilibria: v.array(
        v.object({ x: number, y: number, type: v.picklist(Object.keys(TYPES)), stable, eigenvalues }),
      ),
      separatrices: paths({ stable: v.boolean() }),
      trajectories: paths(),
      graph: v.optional(paths()),
    }),
  );
}
