import type { MapDefinition } from '@bautin/equations';

const logistic: MapDefinition<'x', 'r'> = {
  name: 'logistic',
  description: 'A population with separate generations (logistic map)',
  citation: 'May, Simple mathematical models with very complicated dynamics, Nature 261 (1976) 459',
  discrete: true,
  parameters: { r: 2.8 },
  variables: { x: 0.3 },
  equations: { x: 'r*x*(1 - x)' },
  descriptions: { x: 'population, as a part of the largest possible', r: 'growth in one generation' },
  ranges: { r: [2.5, 4] },
  simulation: { time: 100 },
};

export default logistic;
