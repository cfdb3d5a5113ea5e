// Fortran for the operations that the language lacks. A file holds only the functions that it calls.
import type { ModelTable } from '@bautin/equations';

export function fortranNumber(value: number): string {
  const text = String(value);
  return text.includes('e') ? text.replace('e', 'd') : `${text}d0`;
}

function realFunction(name: string, args: string, ...body: string[]): string[] {
  const lines = [`double precision, intent(in) :: ${args}`, ...body];
  return [`double precision function ${name}(${args})`, ...lines.map((line) => `  ${line}`), `end function ${name}`];
}

export const LIBRARY: ReadonlyMap<string, readonly string[]> = new Map([
  [
    'bernoulli',
    realFunction(
      'bernoulli',
      'x, order',
      '! x/(exp(x) - 1), or its slope, with no 0/0 at x = 0',
      'double precision :: s',
      's = x*x',
      'if (order == 0 .and. s < 1d-2) then',
      '  bernoulli = 1 - x/2 + s*(1d0/12 - s*(1d0/720 - s*(1d0/30240 - s/1209600)))',
      'else if (order == 0) then',
      '  bernoulli = x/(exp(x) - 1)',
      'else if (s < 1d-2) then',
      '  bernoulli = -0.5d0 + x*(1d0/6 - s*(1d0/180 - s*(1d0/5040 - s/151200)))',
      'else',
      '  s = 1/(exp(x) - 1)',
      '  bernoulli = s*(1 - x*(1 + s))',
      'end if',
    ),
  ],
  [
    'powerTerm',
    realFunction(
      'power_term',
      'c, x, n, k',
      '! c x^n log(x)^k, with its limits at x = 0',
      'power_term = 0',
      'if (c == 0 .or. (x == 0 .and. n > 0)) return',
      'power_term = c*x**n',
      'if (k /= 0) power_term = power_term*log(x)**nint(k)',
    ),
  ],
  [
    'chain',
    realFunction(
      'chain',
      'change, slope',
      '! What does not move contributes nothing, even where the slope is infinite',
      'chain = merge(0d0, change*slope, change == 0)',
    ),
  ],
  ['mod', realFunction('wrapped', 'a, b', 'wrapped = mod(a, b)', 'if (wrapped < 0) wrapped = wrapped + b')],
  ['sign', realFunction('signum', 'x', 'signum = merge(0d0, sign(1d0, x), x == 0)')],
  ['floor', realFunction('whole', 'x', 'whole = aint(x)', 'if (whole > x) whole = whole - 1')],
  ...['j', 'y'].map((kind): [string, string[]] => [
    `bessel${kind}`,
    realFunction(`bessel${kind}`, 'n, x', `bessel${kind} = bessel_${kind}n(abs(nint(n)), x)*(-1)**max(0, -nint(n))`),
  ]),
]);

/** A function of x and of the order of the derivative, 0 or 1. */
export function tableFunction(name: string, { from, to, values, interpolation }: ModelTable): string[] {
  const last = values.length - 1;
  const steps = [`if (s > -1 .and. s < 1) then`, `  ${name} = merge(y(i), 0d0, order == 0)`, '  return', 'end if'];
  const cubic = [
    `if (i > 0 .and. i < ${last - 1}) then`,
    '  square = (y(i - 1) - y(i) + slope)/2',
    '  cube = (y(i + 2) - y(i - 1) - 3*slope)/6',
    '  slope = slope - square - cube',
    'end if',
  ];
  return realFunction(
    name,
    'x, order',
    `double precision :: y(0:${last}), h, s, slope, square, cube`,
    'integer :: i',
    ...values.map((value, i) => `data y(${i}) /${fortranNumber(value)}/`),
    `h = ${fortranNumber((to - from) / last)}`,
    `s = (x - (${fortranNumber(from)}))/h`,
    `i = max(0, int(max(0d0, min(${last - 1}d0, s))))`,
    's = s - i',
    ...(interpolation === 'step' ? steps : []),
    'slope = y(i + 1) - y(i)',
    'square = 0',
    'cube = 0',
    ...(interpolation === 'cubic' ? cubic : []),
    `${name} = merge(y(i) + s*(slope + s*(square + s*cube)), (slope + s*(2*square + 3*s*cube))/h, order == 0)`,
  );
}
