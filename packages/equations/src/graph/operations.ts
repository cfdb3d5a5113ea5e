import { poisson, uniform } from '../noise/random.ts';
import { besseli, besselj, bessely } from './bessel.ts';
import { erf, erfc } from './error-function.ts';
import { lgamma, polygamma } from './gamma.ts';
import { bernoulli, modulo, powerTerm } from './special-functions.ts';

/** exp(50) leaves room for a dozen such factors below the largest number. */
const LARGEST_PLAIN_EXPONENT = 50;

type Evaluate = (a: number, b: number, c: number, d: number) => number;

export type Operation =
  | ('add' | 'subtract' | 'multiply' | 'divide' | 'negate' | 'power' | 'sqrt' | 'exp' | 'log')
  | (
      | 'sin'
      | 'cos'
      | 'tan'
      | 'asin'
      | 'acos'
      | 'atan'
      | 'atan2'
      | 'sinh'
      | 'cosh'
      | 'tanh'
      | 'asinh'
      | 'acosh'
      | 'atanh'
    )
  | ('erf' | 'erfc' | 'lgamma' | 'polygamma' | 'besselj' | 'bessely' | 'besseli')
  | ('abs' | 'max' | 'min' | 'mod' | 'sign' | 'floor' | 'less' | 'lessOrEqual' | 'equal' | 'select')
  | ('uniform' | 'poisson')
  | ('bernoulli' | 'powerTerm' | 'chain' | 'excess' | 'rescale' | 'initial');

/** What each operation computes, for the folding of constants, the interpreter and generated code alike. */
export const OPERATIONS: Readonly<Record<Operation, Evaluate>> = {
  add: (a, b) => a + b,
  subtract: (a, b) => a - b,
  multiply: (a, b) => a * b,
  divide: (a, b) => a / b,
  negate: (a) => -a,
  // A parameter as it was at the start of a run. Only events make that differ from the parameter itself.
  initial: (a) => a,
  power: Math.pow,
  sqrt: Math.sqrt,
  exp: Math.exp,
  log: Math.log,
  sin: Math.sin,
  cos: Math.cos,
  tan: Math.tan,
  asin: Math.asin,
  acos: Math.acos,
  atan: Math.atan,
  atan2: Math.atan2,
  sinh: Math.sinh,
  cosh: Math.cosh,
  tanh: Math.tanh,
  asinh: Math.asinh,
  acosh: Math.acosh,
  atanh: Math.atanh,
  erf,
  erfc,
  lgamma,
  // The first argument of these four is the order, a whole number.
  polygamma,
  besselj,
  bessely,
  besseli,
  abs: Math.abs,
  max: (a, b) => Math.max(a, b),
  min: (a, b) => Math.min(a, b),
  mod: modulo,
  sign: Math.sign,
  floor: Math.floor,
  less: (a, b) => (a < b ? 1 : 0),
  lessOrEqual: (a, b) => (a <= b ? 1 : 0),
  equal: (a, b) => (a === b ? 1 : 0),
  select: (condition, a, b) => (condition !== 0 ? a : b),
  uniform,
  poisson,
  bernoulli,
  powerTerm,
  // A product for the chain rule: an argument that does not move contributes nothing, even where the slope is infinite.
  chain: (change, slope) => (change === 0 ? 0 : change * slope),
  // These two move the large part of an exponent out of exp and back: see overflow.ts.
  excess: (u) => (u > LARGEST_PLAIN_EXPONENT ? u - LARGEST_PLAIN_EXPONENT : 0),
  rescale: (a, exponent) => (exponent === 0 ? a : a * Math.exp(exponent)),
};
