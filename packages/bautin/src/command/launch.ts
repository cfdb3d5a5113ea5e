// Built as CommonJS, which starts sooner than a module.
import { commandScript, loadCommand } from './script.ts';

void loadCommand(commandScript(__dirname), __dirname, require).main(process.argv.slice(2));
