import { OPTIONS, PHASE_OPTIONS, SIMULATE_OPTIONS } from '@bautin/diagrams';
import { labelledRows, rowsFor } from '@bautin/options';
import { VERSION } from '@bautin/results';
import { Command } from 'commander';
import { SWEEP_OPTIONS } from '../sweep/table.ts';
import { collectPaths, collectRanges } from './flags/flag-values.ts';
import { addFlags, withoutModel } from './flags/option-flags.ts';
import { addComputation, addModel, addPicture, addSweep, jsonOption } from './flags/shared-flags.ts';
import { addPlotFlags, sectionsOf } from './plot/flags.ts';
import { addSensitivityFlags, addSolutionFlags } from './point/flags.ts';

function examples(...lines: string[]): string {
  return `\nExamples:\n${lines.map((line) => `  bautin ${line}`).join('\n')}`;
}

// Each action is imported when it runs, so that a command sets up only its own modules beside the engine's.

function addDiagram(program: Command): void {
  const command = program
    .command('diagram')
    .summary('compute a one-parameter bifurcation diagram')
    .description(
      "Find an equilibrium from the model's initial state, and follow everything connected to it in the range: " +
        'equilibria, the branches that cross them, and cycles from Hopf points, period doublings and branch points. ' +
        'Print a table and draw the diagram.',
    )
    .usage('<model> [--param <name=low:high>] [options]');
  addComputation(command, rowsFor(OPTIONS, 'diagram'));
  addPicture(
    addSweep(addModel(command, 'with a saved result: start from the solution at this special point')),
    'diagram',
  )
    .addOption(jsonOption())
    .addHelpText(
      'after',
      examples(
        'diagram atri',
        'diagram atri --param mu=0:0.6 --at 0.3,0.5 --y period --out period.png',
        'diagram mechanochemical --param mu=0:0.6 --set lambda=0.5 --out run.json',
        'diagram mechanochemical --over lambda=0,0.5,1',
        'diagram cell.ode --param k=2:15 --search --bounds x=0:20,y=0:10 --verify',
        'diagram cell.ode --param iapp=-30:150 --init v=-60 --json',
        'diagram run.json --param mu=0:1',
        'diagram run.json --point 7 --param lambda=0:2',
      ),
    )
    .action(async (model, flags) => (await import('./diagram.ts')).runBranches('diagram', model, flags));
}

function addCurves(program: Command): void {
  const command = program
    .command('curves')
    .summary('compute a two-parameter bifurcation diagram')
    .description(
      'Compute the diagram in the first parameter, then follow its folds, Hopf points, folds of cycles, period ' +
        'doublings, torus points and homoclinic ends in both parameters, and find the special points on those curves. ' +
        'Print a table and draw the curves.',
    )
    .usage('<model> [--param <name=low:high> --param <name=low:high>] [options]');
  addComputation(command, rowsFor(OPTIONS, 'curves'));
  addPicture(
    addSweep(addModel(command, 'with a saved result: follow this special point alone; a UZ cycle keeps its period')),
    'curves',
  )
    .addOption(jsonOption())
    .addHelpText(
      'after',
      examples(
        'curves mechanochemical',
        'curves mechanochemical --param mu=0:0.6 --param lambda=0:2 --follow HB --at 0.5,1 --out run.json',
        'curves cell.ode --param iapp=-100:300 --param v3=0:20 --set v3=4.6 --switch-curves',
        'curves mechanochemical --iso-period 4,6',
        'curves run.json --point 7 --param mu=0:0.6 --param lambda=0:2',
      ),
    )
    .action(async (model, flags) => (await import('./diagram.ts')).runBranches('curves', model, flags));
}

function addConnect(program: Command): void {
  const command = program
    .command('connect')
    .summary('follow a front or a pulse, and its speed')
    .description(
      'Find an orbit from one equilibrium to another, or back to the same, by adjusting the free parameter. ' +
        'Follow it through the range of a second parameter. Print a table, and draw the one against the other.',
    )
    .usage('<model> --free <name> [--from <state>] [--to <state>] [--param <name=low:high>] [options]');
  addComputation(command, rowsFor(OPTIONS, 'connect'));
  addPicture(
    addSweep(addModel(command, 'with a saved connection: start from the orbit at this special point')),
    'curves',
  )
    .addOption(jsonOption())
    .addHelpText(
      'after',
      examples(
        'connect atri-wave --free speed --at 0.286,0.288',
        'connect front.ode --from u=0 --to u=1 --free c --param a=0.1:0.9 --out run.json',
        'connect run.json --point 2 --param d=0.5:2',
      ),
    )
    .action(async (model, flags) => (await import('./diagram.ts')).runBranches('connect', model, flags));
}

function addSolution(program: Command): void {
  const command = program
    .command('solution')
    .summary('give one cycle or equilibrium of a saved result')
    .description(
      'Solve a special point of a saved result again. A cycle runs over one period from the maximum of the first ' +
        'variable. Print a table and draw it. To get a point at any value, compute the result with --at.',
    );
  addSolutionFlags(command)
    .addHelpText(
      'after',
      examples(
        'solution run.json --point 7 --out cycle.csv',
        'solution run.json --point 7 --response --x phase --out prc.pdf',
        'solution run.json --point 7 --coupling "v=v_other - v"',
      ),
    )
    .action(async (file, flags) => (await import('./point/run.ts')).runSolution(file, flags));
}

function addSensitivity(program: Command): void {
  const command = program
    .command('sensitivity')
    .summary('rank the parameters by how they move a special point')
    .description(
      "Give the derivative of a special point's place with respect to every other parameter and conserved total. " +
        'For a UZ of a diagram, give that of the period, or of a variable.',
    );
  addSensitivityFlags(command)
    .addHelpText('after', examples('sensitivity run.json --point 4', 'sensitivity run.json --point 2 --of h --json'))
    .action(async (file, flags) => (await import('./point/run.ts')).runSensitivity(file, flags));
}

function addExplore(program: Command): void {
  const command = program
    .command('explore')
    .summary('write a page with a live diagram, and open it')
    .description(
      'Write one HTML file that computes the diagram in the browser, with sliders, phase planes and editable ' +
        'equations. It works offline. In place of a model, give a saved result (.json) to look at that.',
    )
    .optionsGroup('What it opens with:')
    .option(
      '--param <name=low:high>',
      "what to vary, and its range; twice for two parameters (default: the model's own, or its first parameter)",
      collectRanges,
    );
  addModel(addFlags(command, withoutModel(labelledRows(OPTIONS))), false)
    .optionsGroup('Output:')
    .option('-o, --out <file>', 'the page to write (default: MODEL.html)')
    .option('--no-open', 'do not open it in a browser')
    .addHelpText(
      'after',
      examples('explore atri', 'explore cell.ode --param iapp=0:200 --out cell.html', 'explore run.json'),
    )
    .action(async (model, flags) => (await import('./explore.ts')).runExplore(model, flags));
}

function addSimulate(program: Command): void {
  const command = program
    .command('simulate')
    .summary('compute a trajectory')
    .description(
      "Integrate from the model's initial state, stiff or not, or iterate a map. Print a summary and draw the time series. " +
        "The model's own settings come before the defaults below.",
    );
  addComputation(command, { ...SIMULATE_OPTIONS, threads: SWEEP_OPTIONS.threads });
  addPicture(addModel(command), 'simulation')
    .addOption(jsonOption())
    .addHelpText(
      'after',
      examples(
        'simulate atri --set mu=0.3 --time 50 --y c,h',
        'simulate cell.ode --dt 0.1 --transient 20 --out run.csv',
        'simulate lorenz --time 1000 --transient 20 --section z=27 --lyapunov',
      ),
    )
    .action(async (model, flags) => (await import('./simulate.ts')).runSimulate(model, flags));
}

function addPhase(program: Command): void {
  const command = program
    .command('phase')
    .summary('draw a phase plane')
    .description(
      'Draw the nullclines, direction field, equilibria, separatrices and trajectories in the plane of two variables. ' +
        'Any others are held at their initial values.',
    );
  addComputation(command, PHASE_OPTIONS);
  addPicture(addModel(command), 'phase')
    .addOption(jsonOption())
    .addHelpText(
      'after',
      examples('phase atri --set mu=0.3', 'phase atri --xlim 0:3 --ylim 0:1 --from c=1,h=0.5 --from c=0.1,h=0.2'),
    )
    .action(async (model, flags) => (await import('./phase.ts')).runPhase(model, flags));
}

function addPlot(program: Command): void {
  const command = program
    .command('plot')
    .summary('draw saved results again, alone, overlaid or in panels')
    .description(
      'Draw a saved result, or convert it to another format, without computing it again. Several are overlaid. ' +
        'For a figure of panels, begin each with --panel, followed by its results and its own options. ' +
        'Results and options before the first --panel serve every panel that has none of its own.',
    );
  addPlotFlags(command, '<results...>')
    .addHelpText(
      'after',
      examples(
        'plot run.json --xlim 0.288:0.2895 --out zoom.png',
        'plot run.json --width 85 --font-size 8 --stable-only --numbered --out figure.pdf',
        'plot run.json --inset 0.288:0.2895',
        'plot a.json b.json --name control --name mutant --out both.svg',
        'plot a.json b.json c.json --columns 3 --share y',
        'plot run.json --columns 1 --share x --panel --y c --panel --y period --ylog',
        'plot --panel run.json --legend inside --panel series.json --y c --out figure.pdf',
      ),
    )
    .action(async (_, flags) => (await import('./plot/run.ts')).runPlot(sectionsOf(program.args.slice(1)), flags));
}

function addCheck(program: Command): void {
  const command = program
    .command('check')
    .summary('show what was read from a model')
    .description("Show a model's variables and parameters, and its rates of change at the initial state.");
  addModel(command)
    .optionsGroup('Output:')
    .addOption(jsonOption())
    .addHelpText('after', examples('check cell.ode', 'check atri --set mu=0.5 --init c=1 --json'))
    .action(async (model, flags) => (await import('./check.ts')).runCheck(model, flags));
}

function addExport(program: Command): void {
  const command = program
    .command('export')
    .summary('write a model for XPPAUT or AUTO, or as SBML')
    .description(
      "Write a model as an .ode file, as SBML, or as AUTO's Fortran with exact derivatives and a constants file.",
    );
  addModel(command)
    .option(
      '--param <name=low:high>',
      "the parameter to vary there, and its range (default: the model's own)",
      collectRanges,
    )
    .option('--bvp', "write the model's boundary-value problem")
    .optionsGroup('Output:')
    .option(
      '-o, --out <file>',
      'write NAME.ode, SBML as NAME.xml, or NAME.f90 and c.NAME; repeatable (default: print the .ode)',
      collectPaths,
    )
    .addHelpText('after', examples('export atri --out atri.ode', 'export cell.ode --param iapp=0:200 --out cell.f90'))
    .action(async (model, flags) => (await import('./export.ts')).runExport(model, flags));
}

function addModels(program: Command): void {
  program
    .command('models')
    .description('list the built-in models')
    .addOption(jsonOption())
    .action(async (flags) => (await import('./models.ts')).runModels(flags));
}

export function createProgram(): Command {
  const program = new Command('bautin')
    .description('Bifurcation diagrams of ordinary differential equations, whole and with no settings.')
    .version(VERSION)
    .exitOverride()
    .configureOutput({ outputError: (message, write) => write(message.replace(/^error:/, 'bautin:')) })
    .addHelpText(
      'after',
      `${examples('diagram atri', 'simulate atri --set mu=0.3', 'check cell.ode', 'diagram --help')}\n\n` +
        'Exit status: 0 done, 1 the computation failed, 2 bad input.',
    );
  for (const add of [
    addDiagram,
    addCurves,
    addConnect,
    addSolution,
    addSensitivity,
    addExplore,
    addSimulate,
    addPhase,
    addPlot,
    addCheck,
    addExport,
    addModels,
  ])
    add(program);
  return program;
}
