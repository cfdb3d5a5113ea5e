// The command and the program that draw what the page shows.
import { fileStem } from '@bautin/formats';
import { flagOf, type Option } from '@bautin/options';
import { PAGE_OPTIONS } from './options.ts';
import type { Source } from './source.ts';
import { jobOf, type View, type Work } from './work.ts';

/** The name under which the equations are downloaded. */
export function odeName({ source }: Work): string {
  return `${fileStem([source.model.name]) || 'model'}${source.original ? '-edited' : ''}.ode`;
}

/** An .ode file has no units, and one that was written from a model may have other names. */
function isWholeInText({ isOde, model }: Source): boolean {
  return isOde && Object.keys(model.units ?? {}).length === 0;
}

function savedName({ saved, savedAs }: Work, view: View): string | undefined {
  return saved?.kind === view ? savedAs : undefined;
}

export function canReproduce(work: Work, view: View): boolean {
  return Boolean(work.source.model.equations ?? savedName(work, view));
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
    const separator = row?.kind === 'numbers' || row?.kind === 'choices' ? ',' : ':';
    const written = (each: unknown): string => (Array.isArray(each) ? each.join(separator) : String(each));
    if (typeof value === 'boolean') return flag;
    if (typeof value !== 'object' || Array.isArray(value)) return [flag, written(value)];
    return Object.entries(value as object).flatMap(([key, each]) => [flag, `${key}=${written(each)}`]);
  });
}

/** What the command reads that the user does not have yet: the name and text of each file, the model's first. */
export function filesFor(work: Work, view: View): [name: string, text: string][] {
  const { source } = work;
  if (savedName(work, view) ?? source.argument) return [];
  if (isWholeInText(source)) return [[odeName(work), source.text], ...Object.entries(source.files)];
  return [[`${fileStem([source.model.name, 'model'])}.mjs`, `export default ${definitionOf(source)};\n`]];
}

/** A saved result is drawn again, since the page does not keep all the options that made it. */
export function commandFor(work: Work, view: View): string {
  const saved = savedName(work, view);
  const input = saved ?? work.source.argument ?? filesFor(work, view)[0][0];
  const flags = flagsOf({ ...(saved ? {} : jobOf(work, view).options), ...work.axes[view] });
  return ['bautin', saved ? 'plot' : view, input.startsWith('-') ? `./${input}` : input, ...flags]
    .map(quoted)
    .join(' ');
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
  const [options, picture] = [jobOf(work, view).options, work.axes[view]].map((all) =>
    literal(Object.fromEntries(given(all))),
  );
  const draw = `writeFileSync(${literal(`${stemOf(work, view)}.svg`)}, plot(result${picture === '{}' ? '' : `, ${picture}`}));`;
  const saved = savedName(work, view);
  if (saved) {
    return `import { readFileSync, writeFileSync } from 'node:fs';
import { plot } from 'bautin';

const result = JSON.parse(readFileSync(${literal(saved)}, 'utf8'));
${draw}
`;
  }
  const [imported, model] = modelCode(work, builtIn);
  return `import { writeFileSync } from 'node:fs';
import { ${[view, imported, 'plot'].sort().join(', ')} } from 'bautin';

const model = ${model};
const result = ${view}(model, ${options});
${draw}
`;
}
