import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Expansion } from '../expansion.ts';
import { systemOf } from '../test-curves.ts';
import { bautinCoefficients } from './bautin.ts';
import { bogdanovTakensCoefficients } from './bogdanov-takens.ts';
import { cuspCoefficients } from './cusp.ts';
import { hopfCoefficients, lyapunovInModelUnits } from './hopf.ts';

const coefficient = fc.integer({ min: -30, max: 30 }).map((k) => k / 10);
const scales = fc.array(
  fc.integer({ min: -10, max: 10 }).map((k) => 10 ** (k / 10)),
  { minLength: 4, maxLength: 4 },
);

/** Holds `check` for any three coefficients and any scales. It is given a way to expand equations at the origin. */
function forAll(check) {
  const property = fc.property(coefficient, coefficient, coefficient, scales, (a, b, c, sizes) =>
    check([a, b, c], (equations) => {
      const system = systemOf(equations, { p: 0 });
      return new Expansion(system, system.start, Float64Array.from(sizes.slice(0, system.start.length)));
    }),
  );
  fc.assert(property, { seed: 2, numRuns: 15 });
}

test("a cusp's coefficient takes in the centre manifold y = b·x²/2", () => {
  forAll(([a, b, c], expand) => {
    const found = cuspCoefficients(expand({ x: `(${a})*x*y + (${c})*x^3`, y: `-2*y + (${b})*x^2` }));
    expect(found.c).toBeCloseTo(c + (a * b) / 2, 10);
  });
});

test("a term c·x² in x' adds 2c to the b of a Bogdanov-Takens point", () => {
  forAll(([a, b, c], expand) => {
    const found = bogdanovTakensCoefficients(
      expand({ x: `y + (${c})*x^2`, y: `(${a})*x^2 + (${b})*x*y + x^3`, z: 'x*y - z' }),
    );
    expect(found).toEqual({ a: expect.closeTo(a, 10), b: expect.closeTo(b + 2 * c, 10) });
  });
});

test("a Bautin point's coefficient takes in the centre manifold, and no twist or change of coordinates alters it", () => {
  forAll(([a, b, c], expand) => {
    // In X = x and Y = y + c·x², r' = (a·(z − r²) + b·r⁴)·r and z' = r² − z. So z = r² + O(r⁶), and r' = b·r⁵ + …
    const Y = `(y + (${c})*x^2)`;
    const square = `(x^2 + ${Y}^2)`;
    const [growth, turn] = [`((${a})*(z - ${square}) + (${b})*${square}^2)`, `(3 + ${square})`];
    const x = `${growth}*x - ${turn}*${Y}`;
    const expansion = expand({ x, y: `${growth}*${Y} + ${turn}*x - 2*(${c})*x*(${x})`, z: `${square} - z` });
    const hopf = hopfCoefficients(expansion, 3);
    expect(lyapunovInModelUnits(hopf, expansion.scales)).toBeCloseTo(0, 9);
    // r² = 2|w|² for an eigenvector of length 1.
    expect(bautinCoefficients(expansion, 3, hopf).l2).toBeCloseTo((4 * b) / 3, 7);
  });
});
