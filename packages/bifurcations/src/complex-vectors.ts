import { type Complex, type ComplexVector, combine, dot, zeros } from '@bautin/linalg';

export function conjugate({ re, im }: ComplexVector): ComplexVector {
  return { re, im: im.map((entry) => -entry) };
}

export function real(re: Float64Array): ComplexVector {
  return { re, im: zeros(re.length) };
}

/** Σ conj(p_i) · q_i */
export function inner(p: ComplexVector, q: ComplexVector): Complex {
  return { re: dot(p.re, q.re) + dot(p.im, q.im), im: dot(p.re, q.im) - dot(p.im, q.re) };
}

export function length(q: ComplexVector): number {
  return Math.sqrt(inner(q, q).re);
}

export function sum([first, ...rest]: readonly ComplexVector[]): ComplexVector {
  return rest.reduce((total, { re, im }) => ({ re: combine(total.re, 1, re), im: combine(total.im, 1, im) }), first);
}

export function times(factor: Complex, { re, im }: ComplexVector): ComplexVector {
  return {
    re: re.map((entry, i) => factor.re * entry - factor.im * im[i]),
    im: re.map((entry, i) => factor.im * entry + factor.re * im[i]),
  };
}
