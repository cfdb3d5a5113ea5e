export { lostInAuto, toAutoBranches } from './auto/auto-branches.ts';
export { boundaryToAuto, forcedToAuto, toAuto } from './auto/auto-model.ts';
export { listingFor, lostInSolutions, toAutoSolutions } from './auto/auto-solutions.ts';
export { lostInCodes } from './codes.ts';
export { toOde } from './ode/ode-model.ts';
export { initialWarnings } from './omissions.ts';
export { toSbml } from './sbml/sbml-model.ts';
export { toAllInfoDat, toDiagramDat, toOutputDat } from './xppaut-data.ts';
