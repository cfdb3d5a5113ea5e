import { expect, test } from 'vitest';
import { StepControl } from './step-control.ts';

test('no step is rejected while the length that is allowed falls by a fifth at each', () => {
  const control = new StepControl();
  let length = 0.7;
  for (let step = 0; step < 30; step++) {
    // The fall begins gently, since its first step cannot be foreseen.
    const error = (length / (step ? 0.9 * 0.8 ** (step - 1) : 1)) ** 5;
    expect(error).toBeLessThanOrEqual(1);
    length *= control.factorAfter(length, error, 5);
  }
});
