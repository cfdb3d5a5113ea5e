import { expect, test } from 'vitest';
import { marksInView } from './figure/marks.ts';
import { render } from './page/render.ts';
import { multiplierFigure } from './spectrum.ts';

function drawn(logModulus, angle) {
  const figure = multiplierFigure([{ logModulus, angle }]);
  const { project, frame, svg } = render(figure, { width: 310, height: 125 });
  return { project, frame, svg, at: marksInView(figure.markers, project, frame)[0].at };
}

test.each([0.3, 1.2, 2.5, 3.9])('a multiplier of modulus %d is drawn where it is', (modulus) => {
  for (const angle of [0, 1.5, Math.PI]) {
    const { at, project } = drawn(Math.log(modulus), angle);
    const place = project([modulus * Math.cos(angle), modulus * Math.sin(angle)]);
    expect(at).toEqual(place.map((value) => expect.closeTo(value, 9)));
  }
});

test('a multiplier off the scale is on the frame, in its direction, with its modulus', () => {
  const [large, huge] = [drawn(Math.log(12.5), 0), drawn(2000 * Math.LN10, Math.PI)];
  expect([large.at[0] - large.frame.right, huge.at[0] - huge.frame.left]).toEqual([
    expect.closeTo(0),
    expect.closeTo(0),
  ]);
  expect(large.svg).toMatch(/modulus 12\.5[\s\S]*off the scale/);
  expect(huge.svg).toMatch(/modulus ≈ 10.*2000/);
});
