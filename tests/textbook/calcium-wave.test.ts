import { connect, defineModel, models, simulate } from 'bautin';
import { expect, test } from 'vitest';

const LENGTH = 50;

/** The speed between x = 25 and x = 40 in a line of Atri cells at rest, whose first two units of length are stimulated. */
function speedInCells(mu, rest, dx) {
  const cells = Math.round(LENGTH / dx);
  const [variables, equations] = [{}, {}];
  for (let i = 0; i < cells; i++) {
    const own = (formula) => formula.replace(/\b[ch]\b/g, (name) => name + i);
    const neighbours = `c${Math.max(i - 1, 0)} + c${Math.min(i + 1, cells - 1)}`;
    Object.assign(variables, { [`c${i}`]: i * dx < 2 ? 1 : rest.c, [`h${i}`]: rest.h });
    equations[`c${i}`] = `${own(models.atri.equations.c)} + (${neighbours} - 2*c${i})/${dx * dx}`;
    equations[`h${i}`] = own(models.atri.equations.h);
  }
  const line = defineModel({ name: 'line', parameters: { ...models.atri.parameters, mu }, variables, equations });
  const arrival = (x) => simulate(line, { time: 21, section: `c${Math.round(x / dx)}=0.5` }).t[0];
  return 15 / (arrival(40) - arrival(25));
}

test('the fast calcium pulse has the speed of a wave in a line of cells, as they become a continuum', () => {
  const { special } = connect(models.atriWave, { free: 'speed', param: { mu: [0.2875, 0.2885] }, at: [0.288] });
  const [{ parameters, state }] = special;
  const [coarse, fine] = [0.25, 0.125].map((dx) => speedInCells(0.288, state, dx));
  expect((coarse - parameters.speed) / (fine - parameters.speed)).toBeCloseTo(4, 0);
  expect((4 * fine - coarse) / 3).toBeCloseTo(parameters.speed, 3);
});

test('the fast pulse ends where it runs into the threshold equilibrium', () => {
  const { branches } = connect(models.atriWave, { free: 'speed', param: { mu: [0.288, 0.2888] } });
  expect(branches[0].ends.map(({ message }) => message)).toContainEqual(
    expect.stringMatching(/mu = 0.28873.*runs into an equilibrium/),
  );
});
