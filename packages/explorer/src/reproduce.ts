// The command and the program that draw what the page shows.
import { fileStem } from '@bautin/formats';
import { flagOf, type Option } from '@bautin/options';
import { PAGE_OPTIONS } from './options.ts';
import { type Call, callOf, savedIn } from './problems/going-on.ts';
import { textsOf } from './problems/option-text.ts';
import { type Source, UNTITLED } from './source.ts';
import { jobOf, type View, type Work } from './work.ts';

/** The name under which the equations are downloaded. */
export function odeName({ source }: Work): string {
  return `${fileStem([source.model.name]) || 'model'}${source.original && source.model.name !== UNTITLED ? '-edited' : ''}.ode`;
}

/** An .ode file has no units, and one that was written from a model may have other names. */
function isWholeInText({ isOde, model }: Source): boolean {
  return isOde && Object.keys(model.units ?? {}).length === 0;
}

interface Steps {
  /** The saved result that they begin with, if not with the model. */
  file?: string;
  /** Each goes on from a point of the one before. */
  calls: Call[];
}

function stepsOf(madeBy: Call | string): Steps {
  if (typeof madeBy === 'string') return { file: madeBy, calls: [] };
  const { file, calls } = madeBy.from ? stepsOf(madeBy.from.madeBy) : { file: undefined, calls: [] };
  return { file, calls: [...calls, madeBy] };
}

/** A saved result is drawn again, since the page does not keep all the options that made it. */
function stepsTo(work: Work, view: View): Steps {
  return stepsOf((savedIn(work, view) && work.savedAs) || callOf(work, view));
}

export function canReproduce(work: Work, view: View): boolean {
  return Boolean(work.source.model.equations ?? stepsTo(work, view).file);
}

export function stemOf(work: Work, view: View): string {
  return fileStem([work.source.model.name, ...Object.keys(jobOf(work, view).options.param ?? {})]);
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
export function filesFor(work: Work, view: View): [name: string, text: string][] {
  const { source } = work;
  if (stepsTo(work, view).file ?? source.argument) return [];
  if (isWholeInText(source)) return [[odeName(work), source.text], ...Object.entries(source.files)];
  return [[`${fileStem([source.model.name, 'model'])}.mjs`, `export default ${definitionOf(source)};\n`]];
}

function commandLine(task: string, input: string, options: object): string {
  return ['bautin', task, input.startsWith('-') ? `./${input}` : input, ...flagsOf(options)].map(quoted).join(' ');
}

/** One line for each call, which reads what the line before has written. */
export function commandFor(work: Work, view: View): string {
  const { file, calls } = stepsTo(work, view);
  const input = file ?? work.source.argument ?? filesFor(work, view)[0][0];
  if (calls.length === 0) return commandLine('plot', input, work.axes[view]);
  const between = (k: number): string => `${fileStem([work.source.model.name, 'step', `${k + 1}`])}.json`;
  return calls
    .map(({ kind, options }, k) =>
      commandLine(kind, k ? between(k - 1) : input, {
        ...options,
        ...(k === calls.length - 1 ? work.axes[view] : { out: between(k) }),
      }),
    )
    .join(' &&\n');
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

export function programFor(work: Work, view: View, builtIn: Readonly<Record<string, string>>): string {
  const { file, calls } = stepsTo(work, view);
  const written = (options: object): string => literal(Object.fromEntries(given(options)));
  const [imported, first] = file
    ? [[], `JSON.parse(readFileSync(${literal(file)}, 'utf8'))`]
    : modelCode(work, builtIn);
  const nameOf = (k: number): string => (k === calls.length ? 'result' : k ? `step${k}` : file ? 'saved' : 'model');
  const values = [first, ...calls.map(({ kind, options }, k) => `${kind}(${nameOf(k)}, ${written(options)})`)];
  const imports = new Set([...calls.map(({ kind }) => kind), imported, 'plot'].flat());
  const picture = written(work.axes[view]);
  return `import { ${file ? 'readFileSync, ' : ''}writeFileSync } from 'node:fs';
import { ${[...imports].sort().join(', ')} } from 'bautin';

${values.map((value, k) => `const ${nameOf(k)} = ${value};`).join('\n')}
writeFileSync(${literal(`${stemOf(work, view)}.svg`)}, plot(result${picture === '{}' ? '' : `, ${picture}`}));
`;
}
