import { numberWhere, type Option } from '@bautin/options';

/** The option `time`, of a simulation and of the trajectories in a phase plane. */
export const DURATION: Option<number, never> = {
  ...numberWhere('a finite number other than 0', (time) => Math.abs(time) > 1e-100 && Math.abs(time) < 1e100),
  subject: 'The time',
  argument: 'duration',
};
