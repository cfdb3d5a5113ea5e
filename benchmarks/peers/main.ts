// pnpm peers: exports conformance models, runs them with the real xppaut and AUTO-07p, and compares the results.
import { join } from 'node:path';
import { inScratchProject } from '../../tests/manual/examples.ts';
import { ROOT } from '../../tests/run-command.ts';
import { hasAuto } from './auto.ts';
import { compareWithAuto, compareWithXppaut } from './compare.ts';
import { isInstalled } from './programs.ts';
import { RESTARTS, type Restart, restartInAuto } from './restart.ts';

/** A model, the range of its diagram, and a value at which its simulation oscillates or spikes. */
const CASES: readonly (readonly [model: string, param: string, set: string])[] = [
  ['ab', 'da=0:0.2', 'da=0.12'],
  ['abc', 'da=0:0.5', 'da=0.25'],
  ['atri', 'mu=0:0.6', 'mu=0.3'],
  ['brusselator', 'b=1:6', 'b=3'],
  ['hodgkin-huxley', 'iapp=0:200', 'iapp=10'],
  ['mechano', 'mu=0:0.6', 'mu=0.3'],
  ['morris-lecar-snic', 'iapp=-30:150', 'iapp=60'],
  ['pp2', 'quota=0.1:1', 'quota=0.7'],
  ['report-phosphorylation', 'k7=0.2:3', 'k7=1'],
  ['report-repressilator', 'vmax=0.1:20', 'vmax=8'],
];

/** xppaut's error in phase grows with each turn of a cycle, and shows most on the flank of a spike. */
const TRAJECTORY_TOLERANCE = 2e-5;
const PARAMETER_TOLERANCE = 1e-7;

const fileOf = (name: string): string => join(ROOT, 'tests/conformance/models', `${name}.ode`);

function printRow(name: string, ...cells: (string | number)[]): void {
  console.log(name.padEnd(24) + cells.map((cell) => String(cell).padStart(12)).join(''));
}

function passes([name, param, set]: (typeof CASES)[number]): boolean {
  const model = fileOf(name);
  try {
    return inScratchProject((folder) => {
      const difference = compareWithXppaut(folder, model, ['--set', set]);
      const { folds, hopfs, distance } = compareWithAuto(folder, model, ['--param', param]);
      const passed = difference <= TRAJECTORY_TOLERANCE && distance <= PARAMETER_TOLERANCE && folds + hopfs > 0;
      printRow(name, difference.toExponential(1), folds, hopfs, distance.toExponential(1), passed ? 'pass' : 'FAIL');
      return passed;
    });
  } catch (error) {
    console.log(`${name}: FAIL: ${(error as Error).message}`);
    return false;
  }
}

function restarts(restart: Restart): boolean {
  const { model, from, finds } = restart;
  try {
    const distance = inScratchProject((folder) => restartInAuto(folder, fileOf(model), restart));
    const passed = distance <= PARAMETER_TOLERANCE;
    printRow(model, ...from, finds[0], distance.toExponential(1), passed ? 'pass' : 'FAIL');
    return passed;
  } catch (error) {
    console.log(`${model}: FAIL: ${(error as Error).message}`);
    return false;
  }
}

if (isInstalled('xppaut') && hasAuto()) {
  printRow('model', 'xppaut', 'folds', 'Hopf points', 'AUTO', 'verdict');
  let failed = CASES.filter((each) => !passes(each)).length;
  console.log();
  printRow('restarted in AUTO', 'from', 'on', 'finds', 'AUTO', 'verdict');
  failed += RESTARTS.filter((each) => !restarts(each)).length;
  console.log(`\nxppaut: the largest difference in a trajectory, relative to the size of the variable.`);
  console.log('AUTO: the largest difference in the parameter of a point, relative to max(1, |parameter|).');
  console.log(`${CASES.length + RESTARTS.length - failed} passed, ${failed} failed`);
  process.exitCode = failed ? 1 : 0;
} else {
  console.error('This needs xppaut, AUTO-07p and gfortran. On Debian or Ubuntu:');
  console.error('  sudo apt-get install xppaut auto-07p gfortran');
  console.error('For AUTO built from source, set AUTO_DIR to its folder.');
  process.exitCode = 2;
}
