// Runs the built command on a small diagram, and saves the bytecode of the functions that ran. That of all functions is
// twice the size, and takes longer to load than the few others that a command needs take to compile.
import { writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { commandScript, loadCommand, saveBytecode, scriptPath } from '../src/command/script.ts';

/** Rössler's equations: a Hopf point, and cycles that double their period. */
const MODEL = `par a=0.1, b=2, c=4
init x=0.1, y=-0.5, z=0.5
x' = -y - z
y' = x + a*y
z' = b + z*(x - c)
`;

const dist: string = process.argv[2];
const script = commandScript(dist);
const load: NodeJS.Require = createRequire(scriptPath(dist));
// Bytecode is marked with V8's flags, and is loaded before the command changes them.
const keepingFlags = (name: string): unknown =>
  name === 'node:v8' ? { setFlagsFromString: (): void => {} } : load(name);

writeFileSync('trial.ode', MODEL);
process.on('exit', () => saveBytecode(script, dist));
await loadCommand(script, dist, keepingFlags).main(['diagram', 'trial.ode', '--param', 'a=0.1:0.35', '--at', '0.2']);
