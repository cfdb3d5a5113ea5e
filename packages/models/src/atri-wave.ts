import type { ModelDefinition } from '@bautin/equations';
import atri, { type AtriParameter } from './atri.ts';

/**
 * A wave c(x + speed·t), h(x + speed·t) of the Atri model with the diffusion D·c_xx of calcium. The independent variable
 * is x + speed·t. Speeds are proportional to √D, so with D = 1 lengths are in units of √(D·τ), for the receptors' time τ.
 */
const atriWave: ModelDefinition<'c' | 'slope' | 'h', AtriParameter | 'speed' | 'D'> = {
  name: 'atri-wave',
  description: 'A travelling calcium wave (Atri model with diffusion)',
  citation: atri.citation,
  parameters: { ...atri.parameters, mu: 0.288, speed: 2, D: 1 },
  variables: { c: 0.1, slope: 0, h: 1 },
  equations: {
    c: 'slope',
    slope: '(speed*slope - mu*h*K1*(b + c)/(1 + c) + Gamma*c/(K + c))/D',
    h: '(1/(1 + c^2) - h)/speed',
  },
  descriptions: {
    ...atri.descriptions,
    slope: 'gradient of calcium',
    speed: 'speed of the wave',
    D: 'diffusivity of calcium',
  },
  ranges: { mu: [0.284, 0.2885] },
};

export default atriWave;
