// The types that `diagram` and `curves` return, in which a special point's `type` says which fields it has.
//
// `SpecialPoint`, `Diagram` and `Curves` themselves stay wide. A union cannot be extended by an interface, and a wide
// point cannot be assigned to a narrow one, so programs that extend or build them would no longer compile.
import type { SpecialPoint } from './points.ts';
import type { Result } from './result.ts';
import type { FieldsOf, SpecialType } from './tables/special-types.ts';

export type NarrowedPoint<V extends string = string, P extends string = string> = {
  [T in SpecialType]: SpecialPoint<V, P> & { type: T } & Required<Pick<SpecialPoint<V, P>, FieldsOf<T>>>;
}[SpecialType];

/**
 * The result R, whose special points narrow when they are read. Any `SpecialPoint` can still be written: the list is an
 * intersection, so its methods have R's signatures too.
 */
export type Narrowed<R extends Result> = {
  get special(): NarrowedPoint<R['variables'][number], keyof R['param'] & string>[];
  set special(points: R['special']);
} & R;
