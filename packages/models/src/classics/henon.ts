import type { MapDefinition } from '@bautin/equations';

const henon: MapDefinition<'x' | 'y', 'a' | 'b'> = {
  name: 'henon',
  description: 'A map of the plane that stretches and folds (Hénon map)',
  citation: 'Hénon, A two-dimensional mapping with a strange attractor, Commun. Math. Phys. 50 (1976) 69',
  discrete: true,
  parameters: { a: 1.4, b: 0.3 },
  variables: { x: 0.5, y: 0.1 },
  equations: { x: '1 - a*x^2 + y', y: 'b*x' },
  descriptions: { x: 'position', y: 'b times the last position', a: 'folding', b: 'contraction of areas' },
  ranges: { a: [0.1, 1.4], b: [-0.5, 0.5] },
  simulation: { time: 1000 },
};

export default henon;
