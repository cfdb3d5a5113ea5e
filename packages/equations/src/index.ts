export { assertPeriodic, repetitionAt, USUAL_PERIODS, undeclaredAngleWarnings } from './angles/periodicity.ts';
export * from './angles/turns.ts';
export { readerOf } from './aside/formula-reader.ts';
export { idleParameters } from './aside/idle-parameters.ts';
export { NO_OUTPUTS, type Outputs, outputNames, outputsOf } from './aside/outputs.ts';
export { runningTotals } from './aside/running-totals.ts';
export { hasSwitches } from './aside/switches.ts';
export { boundarySystem, intervalOf, isInConditions } from './boundary/boundary-system.ts';
export { type BoundaryListing, listBoundary, withConditionsAlone } from './boundary/for-export.ts';
export { byName, fullState, named, stateOf } from './by-name.ts';
export type { ConservationLaw } from './conservation/conserved.ts';
export { algebraicOf, refuseConstraints } from './constraints/field.ts';
export { constraintsUseTime } from './constraints/residuals.ts';
export { defineModel, saveModel, totalsFor, withFields } from './define-model.ts';
export { hasDelays, historyAt, type ListedDelay, listDelays, refuseDelays } from './delays/at-start.ts';
export type { History, Memory, Past } from './delays/memory.ts';
export type { Conditions } from './events/conditions.ts';
export { queueFieldOf } from './events/fields.ts';
export type { Jump, Queueing } from './events/jumps.ts';
export { checkForcing } from './forcing/check.ts';
export { breaksOf } from './forcing/forced-system.ts';
export { parseFormula } from './formula/parse.ts';
export { printFormula } from './formula/print.ts';
export { type Formula, type Grammar, ORDINARY_GRAMMAR, type Rank } from './formula/syntax.ts';
export { PRIME } from './formula/tokens.ts';
export { FieldError, InputError, messageOf } from './input-error.ts';
export { assertFiniteAtStart, type Inspection, inspectModel, modelWarnings } from './inspect.ts';
export * from './listing.ts';
export { errorsAlong, iterateNear, tangentsAlong } from './maps/along-orbit.ts';
export { type Iterate, iterateOf } from './maps/iterate.ts';
export type {
  BoundaryValues,
  ClassOptions,
  MapDefinition,
  Model,
  ModelDefinition,
  ModelEvent,
  ModelTable,
  ModelValues,
  Noise,
  SavedModel,
  TotalName,
} from './model.ts';
export { entryOf, resolveName, spellingIn, suggestName } from './names.ts';
export { type Driven, drivenModel, isLinearInWiener, markovOutput } from './noise/driven.ts';
export { chainsOf, MOST_STATES, SEED } from './noise/fields.ts';
export { DEFAULT_SEED, Random, uniform } from './noise/random.ts';
export { assertDeterministic, listed, type NoiseSurvey, surveyNoise } from './noise/survey.ts';
export { partialDerivativeWarnings, unfollowedWarnings } from './start/unfollowed.ts';
export { initialValues, withComputed, withValues } from './start/with-values.ts';
export { Coordinates } from './symmetry/coordinates.ts';
export { findSymmetry, type Symmetry } from './symmetry/find-symmetry.ts';
export { type Allowed, compose, type Group, identity, inverse, orbitsOf, type Permutation } from './symmetry/group.ts';
export { averageOver, FixedSubspace, type Isotropy } from './symmetry/isotropy.ts';
export {
  type Angle,
  type BandedJacobian,
  type Batched,
  type Boundary,
  type Delays,
  type Forcing,
  type Functions,
  SMALL_MODEL,
  type System,
} from './system.ts';
export { batchedOf, entriesOf, placeInRows } from './systems/batched.ts';
export { buildSystem } from './systems/build-system.ts';
export { buildDynamics, type Dynamics, dynamicsOf } from './systems/dynamics.ts';
export { type Held, withHeld, withHeldEntry, withLastHeld, withOneHeld } from './systems/hold.ts';
export { withUnknowns } from './unknowns.ts';
