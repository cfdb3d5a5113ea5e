export {
  axesOf,
  isBoundaryValued,
  isConnection,
  outputsIn,
  withOutputs,
  withQuantities,
  withQuantitiesOf,
} from './complete.ts';
export type * from './fields.ts';
export { outputFields, outputsOver, type PiecewiseOrbit } from './measure.ts';
export {
  defaultQuantity,
  isAtRest,
  normOf,
  type PointValues,
  type Quantity,
  quantityNames,
  quantityOf,
  type Subject,
} from './quantity.ts';
export { interpolated, quantitiesOfSamples } from './sampled-orbit.ts';
