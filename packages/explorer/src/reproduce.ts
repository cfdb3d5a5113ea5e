// The command and the program that draw what the page shows.
import { fileStem } from '@bautin/formats';
import { flagOf, type Option } from '@bautin/options';
import { PAGE_OPTIONS } from './options.ts';
import type { Call } from './problems/call.ts';
import { callOf, savedIn } from './problems/going-on.ts';
import { textsOf } from './problems/option-text.ts';
import { type Source, UNTITLED } from './source.ts';
import type { View, Work } from './work.ts';

/** The name under which the equations are downloaded. */
export function odeName({ source }: Work): string {
  return `${fileStem([source.model.name]) || 'model'}${source.original && source.model.name !== UNTITLED ? '-edited' : ''}.ode`;
}

/** An .ode file has no units, and one that was written from a model may have other names. */
function isWholeInText({ isOde, model }: Source): boolean {
  return isOde && Object.keys(model.units ?? {}).length === 0;
}

/** How a picture is made. */
export interface Recipe {
  /** The saved result that it begins with, if not with the model. */
  file?: string;
  /** Each is a command and a function of one name, and takes the result of the one before. */
  calls: { kind: string; options: Readonly<Record<string, unknown>> }[];
  /** The options of `plot`. */
  picture: object;
  /** What follows the model's name in that of the picture. */
  names: string[];
}

/** A view stands for its own recipe. */
export type Wanted = View | Recipe;

function stepsOf(madeBy: Call | string): Pick<Recipe, 'file' | 'calls'> {
  if (typeof madeBy === 'string') return { file: madeBy, calls: [] };
  const { file, calls } = madeBy.from ? stepsOf(madeBy.from.madeBy) : { file: undefined, calls: [] };
  return { file, calls: [...calls, madeBy] };
}

/** A saved result is drawn again, since the page does not keep all the options that made it. */
export function recipeOf(work: Work, wanted: Wanted): Recipe {
  if (typeof wanted !== 'string') return wanted;
  const call = callOf(work, wanted);
  const steps = stepsOf((savedIn(work, wanted) && work.savedAs) || call);
  return { ...steps, picture: work.axes[wanted], names: Object.keys(call.options.param ?? {}) };
}

export function canReproduce(work: Work, wanted: Wanted): boolean {
  if (work.source.model.equations) return true;
  const { file, calls } = recipeOf(work, wanted);
  return file !== undefined && calls.length === 0;
}

export function stemOf(work: Work, wanted: Wanted): string {
  return fileStem([work.source.model.name, ...recipeOf(work, wanted).names]);
}

/** For a POSIX shell. */
function quoted(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/** Without what is absent, empty, or off as usual. */
function given(options: object): [string, unknown][] {
  const isOff = (name: string, value: unknown): boolean => value === false && PAGE_OPTIONS[name]?.default !== true;
  return Object.entries(options).filter(
    ([name, value]) => value !== undefined && !isOff(name, value) && JSON.stringify(value) !== '{}',
  );
}

function flagsOf(options: object): string[] {
  return given(options).flatMap(([name, value]) => {
    const row: Option | undefined = PAGE_OPTIONS[name];
    const flag = flagOf(name, row);
    return typeof value === 'boolean' ? flag : textsOf(value, row).flatMap((text) => [flag, text]);
  });
}

/** What the command reads that the user does not have yet: the name and text of each file, the model's first. */
export function filesFor(work: Work, wanted: Wanted): [name: string, text: string][] {
  const { source } = work;
  if (recipeOf(work, wanted).file ?? source.argument) return [];
  if (isWholeInText(source)) return [[odeName(work), source.text], ...Object.entries(source.files)];
  return [[`${fileStem([source.model.name, 'model'])}.mjs`, `export default ${definitionOf(source)};\n`]];
}

function commandLine(task: string, input: string, options: object): string {
  return ['bautin', task, input.startsWith('-') ? `./${input}` : input, ...flagsOf(options)].map(quoted).join(' ');
}

/** One line for each call, which reads what the line before has written. */
export function commandFor(work: Work, wanted: Wanted): string {
  const { file, calls, picture } = recipeOf(work, wanted);
  const input = file ?? work.source.argument ?? filesFor(work, wanted)[0][0];
  if (calls.length === 0) return commandLine('plot', input, picture);
  const between = (k: number): string => `${fileStem([work.source.model.name, 'step', `${k + 1}`])}.json`;
  return calls
    .map(({ kind, options }, k) =>
      commandLine(kind, k ? between(k - 1) : input, {
        ...options,
        ...(k === calls.length - 1 ? picture : { out: between(k) }),
      }),
    )
    .join('\n');
}

/** A value as TypeScript. A computed key is the one way to write a property `__proto__`. */
function literal(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(literal).join(', ')}]`;
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  const key = (name: string): string => (/^[a-z]\w*$/i.test(name) ? name : `[${JSON.stringify(name)}]`);
  const fields = Object.entries(value).flatMap(([name, each]) =>
    each === undefined ? [] : `${key(name)}: ${literal(each)}`,
  );
  return fields.length ? `{ ${fields.join(', ')} }` : '{}';
}

function definitionOf({ model }: Source): string {
  const fields = given(model).map(([name, value]) => `  ${name}: ${literal(value)},\n`);
  // A model needs this field even when it is empty.
  const parameters = Object.keys(model.parameters).length ? '' : '  parameters: {},\n';
  return `{\n${fields.join('')}${parameters}}`;
}

function modelCode({ source }: Work, builtIn: Readonly<Record<string, string>>): [imported: string, code: string] {
  const { model, text, files, isOde, argument } = source;
  const key = Object.keys(builtIn).find((each) => !isOde && builtIn[each] === argument);
  if (key) return ['models', `models.${key}`];
  if (isWholeInText(source) && Object.keys(files).length === 0) {
    const template = text.replace(/[\\`]|\$(?=\{)/g, '\\$&');
    return ['parseOde', `parseOde(\`${template}\`, ${literal({ name: model.name })})`];
  }
  return ['defineModel', `defineModel(${definitionOf(source)})`];
}

export function programFor(work: Work, wanted: Wanted, builtIn: Readonly<Record<string, string>>): string {
  const { file, calls, picture } = recipeOf(work, wanted);
  const written = (options: object): string => literal(Object.fromEntries(given(options)));
  const [imported, first] = file
    ? [[], `JSON.parse(readFileSync(${literal(file)}, 'utf8'))`]
    : modelCode(work, builtIn);
  const nameOf = (k: number): string => (k === calls.length ? 'result' : k ? `step${k}` : file ? 'saved' : 'model');
  const argumentsOf = ({ kind, options }: Recipe['calls'][number]): string =>
    kind === 'solution' ? `${options.point}, ${written({ ...options, point: undefined })}` : written(options);
  const values = [first, ...calls.map((call, k) => `${call.kind}(${nameOf(k)}, ${argumentsOf(call)})`)];
  const imports = new Set([...calls.map(({ kind }) => kind), imported, 'plot'].flat());
  const drawn = written(picture);
  return `import { ${file ? 'readFileSync, ' : ''}writeFileSync } from 'node:fs';
import { ${[...imports].sort().join(', ')} } from 'bautin';

${values.map((value, k) => `const ${nameOf(k)} = ${value};`).join('\n')}
writeFileSync(${literal(`${stemOf(work, wanted)}.svg`)}, plot(result${drawn === '{}' ? '' : `, ${drawn}`}));
`;
}
