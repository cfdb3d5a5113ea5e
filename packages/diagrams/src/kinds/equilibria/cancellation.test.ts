import { expect, test } from 'vitest';
import { diagram } from '../../diagram.ts';

/** A pitchfork in u, and a variable w that follows it at the rate k, seen in axes turned by an angle. */
function warningsOf(k, angle) {
  const model = {
    name: 'turned',
    parameters: { p: -1, k, c: Math.cos(angle), s: Math.sin(angle) },
    variables: { x: 0, y: 0 },
    definitions: { u: 'c*x + s*y', w: 'c*y - s*x', slow: 'p*u - u^3', fast: 'k*(u^2 - w)' },
    equations: { x: 'c*slow - s*fast', y: 's*slow + c*fast' },
  };
  return diagram(model, { param: { p: [-1, 1] } }).warnings;
}

test('fast terms that cancel give a warning, and stiffness alone gives none', () => {
  expect(warningsOf(1e11, 0.7)).toContainEqual(expect.stringMatching(/^Fast terms cancel/));
  expect([warningsOf(1e11, 0), warningsOf(1e5, 0.7)]).toEqual([[], []]);
});
