// A model's own boundary-value problem, in the terms of collocation, where time runs from 0.
import { type Boundary, type Functions, type System, withLastHeld } from '@bautin/equations';
import { zeros } from '@bautin/linalg';
import type { BoundaryProblem, EndConditions } from './problem.ts';

/** Sizes and rates are read at this part of the interval: away from its ends, and from its middle, where they may be singular or 0. */
const TYPICAL_TIME = 0.618;

/** A function that copies a vector into an array that it uses again, with a·entry + b at `index`. */
function changer(size: number, index: number, a: number, b: number): (z: Float64Array) => Float64Array {
  const changed = zeros(size);
  return (z) => {
    for (let i = 0; i < size; i++) changed[i] = i === index ? a * z[i] + b : z[i];
    return changed;
  };
}

/** The system at a·entry + b in place of the entry of z at `index`, which is not of the state. */
export function withEntryChanged(system: System, index: number, a: number, b: number): System {
  const { length } = system.start;
  const [at, first, second, third] = [b, 0, 0, 0].map((offset) => changer(length, index, a, offset));
  return {
    ...system,
    start: system.start.with(index, 0),
    batched: undefined,
    banded: undefined,
    along: undefined,
    rhs: (z, f) => system.rhs(at(z), f),
    linearise: (z, f, jacobian) => {
      system.linearise(at(z), f, jacobian);
      for (let i = 0; i < system.dimension; i++) jacobian[i * length + index] = a && a * jacobian[i * length + index];
    },
    second: (z, u, v, out) => system.second(at(z), first(u), second(v), out),
    third: (z, u, v, w, out) => system.third(at(z), first(u), second(v), third(w), out),
    setScales: (scales) => system.setScales(first(scales)),
  };
}

/** `lengthAt` gives the length of the interval at z = (x, p), if that is not the boundary's own. */
export function collocatedSystem(boundary: Boundary, lengthAt?: (z: Float64Array) => number): System {
  const {
    interval: [left, right],
    usesTime,
    landmarks,
  } = boundary;
  const last = boundary.timed.start.length - 1;
  const timed = left === 0 ? boundary.timed : withEntryChanged(boundary.timed, last, 1, left);
  const held = withLastHeld(timed, TYPICAL_TIME * (right - left));
  if (!usesTime) return held;
  const inModelTime = changer(last + 1, last, 1, left);
  const read = (z: Float64Array, out: Float64Array): void => landmarks.read(inModelTime(z), out);
  return { ...held, forcing: { timed, period: lengthAt ?? (() => right - left), landmarks: { ...landmarks, read } } };
}

/** The functions as conditions. They are given the last entry of their argument moved on by `shift`. */
export function conditionsOf(functions: Functions, shift: number = 0): EndConditions {
  const { dimension, start } = functions;
  const at = changer(start.length, start.length - 1, 1, shift);
  return {
    count: dimension,
    evaluate: (z, values, jacobian) =>
      jacobian ? functions.linearise(at(z), values, jacobian) : functions.rhs(at(z), values),
  };
}

export function posed(boundary: Boundary): Pick<BoundaryProblem, 'system' | 'watchesZeros' | 'length' | 'conditions'> {
  const {
    interval: [left, right],
    conditions,
    integrands,
  } = boundary;
  const all = {
    ends: conditionsOf(conditions),
    integrals: integrands.dimension > 0 ? conditionsOf(integrands, left) : undefined,
  };
  return { system: collocatedSystem(boundary), watchesZeros: true, length: () => right - left, conditions: () => all };
}
