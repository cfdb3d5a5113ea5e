// The command and the program that draw what the page shows.
import { fileStem } from '@bautin/formats';
import { jobOf, type View, type Work } from './work.ts';

/** The name under which a model with no file of its own is downloaded. */
export function odeName({ source }: Work): string {
  return `${fileStem([source.model.name]) || 'model'}-edited.ode`;
}

export function stemOf(work: Work, view: View): string {
  return fileStem([work.source.model.name, ...Object.keys(jobOf(work, view).options.param ?? {})]);
}

/** For a POSIX shell. */
function quoted(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/** Without what is at its default. */
function given(options: object): [string, unknown][] {
  return Object.entries(options).filter(
    ([, value]) => value !== undefined && value !== false && JSON.stringify(value) !== '{}',
  );
}

function flagsOf(options: object): string[] {
  const written = (value: unknown): string => (Array.isArray(value) ? value.join(':') : String(value));
  return given(options).flatMap(([name, value]) => {
    const flag = `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
    if (value === true) return flag;
    if (typeof value !== 'object' || Array.isArray(value)) return [flag, written(value)];
    return Object.entries(value as object).flatMap(([key, each]) => [flag, `${key}=${written(each)}`]);
  });
}

export function commandFor(work: Work, view: View): string {
  const model = work.source.argument ?? odeName(work);
  const flags = flagsOf({ ...jobOf(work, view).options, ...work.axes[view] });
  return ['bautin', view, model.startsWith('-') ? `./${model}` : model, ...flags].map(quoted).join(' ');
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

function modelCode({ source }: Work, builtIn: Readonly<Record<string, string>>): [imported: string, code: string] {
  const { model, text, files, isOde, argument } = source;
  const key = Object.keys(builtIn).find((each) => !isOde && builtIn[each] === argument);
  if (key) return ['models', `models.${key}`];
  if (isOde && Object.keys(files).length === 0) {
    const template = text.replace(/[\\`]|\$(?=\{)/g, '\\$&');
    return ['parseOde', `parseOde(\`${template}\`, ${literal({ name: model.name })})`];
  }
  const fields = given(model).map(([name, value]) => `  ${name}: ${literal(value)},\n`);
  // A model needs this field even when it is empty.
  const parameters = Object.keys(model.parameters).length ? '' : '  parameters: {},\n';
  return ['defineModel', `defineModel({\n${fields.join('')}${parameters}})`];
}

export function programFor(work: Work, view: View, builtIn: Readonly<Record<string, string>>): string {
  const [imported, model] = modelCode(work, builtIn);
  const [options, picture] = [jobOf(work, view).options, work.axes[view]].map((all) =>
    literal(Object.fromEntries(given(all))),
  );
  return `import { writeFileSync } from 'node:fs';
import { ${[view, imported, 'plot'].sort().join(', ')} } from 'bautin';

const model = ${model};
const result = ${view}(model, ${options});
writeFileSync(${literal(`${stemOf(work, view)}.svg`)}, plot(result${picture === '{}' ? '' : `, ${picture}`}));
`;
}
