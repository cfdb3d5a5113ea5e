import { defineModel } from '@bautin/equations';
import atri from './atri.ts';
import atriDimensional from './atri-dimensional.ts';
import atriForced from './atri-forced.ts';
import atriWave from './atri-wave.ts';
import brusselator from './classics/brusselator.ts';
import fitzhughNagumo from './classics/fitzhugh-nagumo.ts';
import henon from './classics/henon.ts';
import hodgkinHuxley from './classics/hodgkin-huxley.ts';
import logistic from './classics/logistic.ts';
import lorenz from './classics/lorenz.ts';
import morrisLecar from './classics/morris-lecar.ts';
import vanDerPol from './classics/van-der-pol.ts';
import { mechanochemical, mechanochemicalHill2 } from './mechanochemical.ts';

interface Models {
  atri: typeof atri;
  atriDimensional: typeof atriDimensional;
  atriForced: typeof atriForced;
  atriWave: typeof atriWave;
  mechanochemical: typeof mechanochemical;
  mechanochemicalHill2: typeof mechanochemicalHill2;
  fitzhughNagumo: typeof fitzhughNagumo;
  morrisLecar: typeof morrisLecar;
  hodgkinHuxley: typeof hodgkinHuxley;
  brusselator: typeof brusselator;
  lorenz: typeof lorenz;
  vanDerPol: typeof vanDerPol;
  logistic: typeof logistic;
  henon: typeof henon;
}

/** The built-in models. Each is a plugin like any other, and the command finds it by its `name`. */
export const models: Readonly<Models> = Object.freeze({
  atri: defineModel(atri),
  atriDimensional: defineModel(atriDimensional),
  atriForced: defineModel(atriForced),
  atriWave: defineModel(atriWave),
  mechanochemical: defineModel(mechanochemical),
  mechanochemicalHill2: defineModel(mechanochemicalHill2),
  fitzhughNagumo: defineModel(fitzhughNagumo),
  morrisLecar: defineModel(morrisLecar),
  hodgkinHuxley: defineModel(hodgkinHuxley),
  brusselator: defineModel(brusselator),
  lorenz: defineModel(lorenz),
  vanDerPol: defineModel(vanDerPol),
  logistic: defineModel(logistic),
  henon: defineModel(henon),
});
