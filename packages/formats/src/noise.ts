// The words for the noise of a model, and for that of a run.
import { listed, type NoiseSurvey } from '@bautin/equations';
import { counted, type NoiseRecord } from '@bautin/results';

const CALCULI = { ito: 'Itô', stratonovich: 'Stratonovich' } as const;
const METHODS = { euler: "Euler's method", 'runge-kutta': 'the Runge–Kutta method' } as const;

export function describeNoise({ wiener, calculus, markov, draws, constants, initial, ties = [] }: NoiseSurvey): string {
  const lines: [string, readonly string[]][] = [
    [`Wiener terms${calculus ? `, in ${CALCULI[calculus]}'s calculus` : ''}`, wiener],
    ['Markov variables', markov],
    ['Drawn at every evaluation', draws],
    ['Drawn once for a run', constants],
    ['Random initial values', initial],
    ['In random order when their priorities are equal', ties],
  ];
  return lines.flatMap(([heading, names]) => (names.length > 0 ? `${heading}: ${listed(names)}` : [])).join('\n');
}

export function describeRandomRun({ seed, calculus, method, step, jumps }: NoiseRecord): string {
  const parts = [
    `seed ${seed}`,
    calculus && `${CALCULI[calculus]}'s calculus`,
    method && `${METHODS[method]} in steps of ${step}`,
    jumps !== undefined && counted(jumps, 'Markov jump'),
  ];
  return `Noise: ${parts.filter(Boolean).join(', ')}.`;
}

export function percent(level: number): string {
  return `${Math.round(100 * level)}`;
}
