import type { ModelDefinition } from '@bautin/equations';
import atri, { type AtriParameter } from './atri.ts';

/** Without the stimulus it oscillates with period 4.335, so it locks near that period and its simple fractions. */
const atriForced: ModelDefinition<'c' | 'h', AtriParameter | 'amp' | 'tp'> = {
  name: 'atri-forced',
  description: 'Entrainment of calcium oscillations by periodic IP3 (Atri model)',
  citation: atri.citation,
  parameters: { ...atri.parameters, mu: 0.4, amp: 0.1, tp: 5 },
  variables: { c: 1.5, h: 0.3 },
  forcing: 'tp',
  definitions: { bound: 'mu*(1 + amp*sin(2*pi*t/tp))' },
  equations: {
    c: 'bound*h*K1*(b + c)/(1 + c) - Gamma*c/(K + c)',
    h: '1/(1 + c^2) - h',
  },
  descriptions: {
    ...atri.descriptions,
    mu: 'mean fraction of receptors with IP3 bound',
    amp: 'relative amplitude of the stimulus',
    tp: 'period of the stimulus',
  },
  ranges: { tp: [1, 9], amp: [0, 0.3] },
};

export default atriForced;
