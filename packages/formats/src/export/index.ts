export { lostInAuto, toAutoBranches } from './auto-branches.ts';
export { forcedToAuto, toAuto } from './auto-model.ts';
export { lostInCodes } from './codes.ts';
export { toOde } from './ode-model.ts';
export { toAllInfoDat, toDiagramDat, toOutputDat } from './xppaut-data.ts';
