// Where stable cycles exist in the plane of mu and lambda, which the paper approximates by the Hopf curve.
import { curves, models, plot } from 'bautin';
import { type Figures, MU_RANGE } from '../results.ts';

export function oscillationFigures(): Figures {
  const plane = curves(models.mechanochemical, {
    param: { mu: MU_RANGE, lambda: [0, 2] },
    search: true,
    regions: true,
  });
  if (plane.regions?.some(({ doubtful }) => doubtful)) throw new Error(plane.warnings.join('\n'));
  const edge = curves(models.mechanochemical, {
    param: { mu: MU_RANGE, lambda: [0, 0.02] },
    set: { lambda: 0 },
    regions: true,
  });
  return {
    oscillations: plot(plane, {
      title: 'Where the cell can oscillate, α = 10',
      xlim: [0.15, 0.55],
      ylim: [0, 1.8],
      markers: ['GH', 'BT'],
    }),
    'oscillations-zoom': plot(edge, {
      title: 'The left edge of the oscillations, α = 10',
      xlim: [0.2874, 0.2894],
      ylim: [0, 0.02],
    }),
  };
}
