import { defineModel, outputsOf } from '@bautin/equations';
import { expect, it } from 'vitest';
import { quantitiesOfSamples } from './sampled-orbit.ts';

it('measures a profile up to both its ends, which it does not join', () => {
  const aux = { scaled: 't*u', bump: '-(t - 1.002)^2' };
  const model = defineModel({ name: 'growth', parameters: {}, variables: { u: 1 }, equations: { u: 'u' }, aux });
  const t = Array.from({ length: 21 }, (_, k) => 1 + k / 20);
  const outputs = outputsOf(model, ['u'], [], true);
  const { mean, auxMax, auxMin, auxMean } = quantitiesOfSamples(
    { t, values: { u: t.map(Math.exp) } },
    ['u'],
    [],
    outputs,
    true,
  );
  expect(mean.u).toBeCloseTo(Math.exp(2) - Math.E, 8);
  expect(auxMean.scaled).toBeCloseTo(Math.exp(2), 8);
  expect(auxMax.scaled).toBeCloseTo(2 * Math.exp(2), 12);
  expect(auxMin.scaled).toBeCloseTo(Math.E, 12);
  expect(auxMax.bump).toBeCloseTo(0, 12);
});
