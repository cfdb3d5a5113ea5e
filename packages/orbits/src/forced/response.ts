// What the rules for forced responses read of a curve of cycles and of its points. The curve itself uses those rules.
import type { Point, Range } from '@bautin/continuation';
import type { System } from '@bautin/equations';
import type { Mesh } from '../collocation/mesh.ts';

export interface ResponseCurve {
  readonly mesh: Mesh;
  readonly scales: Float64Array;
  readonly family: { readonly system: System; readonly ranges: readonly Range[] };
}

export type Response = Point<{ readonly curve: ResponseCurve; readonly mesh: Mesh }>;
