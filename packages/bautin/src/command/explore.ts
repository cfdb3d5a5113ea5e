import { spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { connect, curves, diagram, type Range } from '@bautin/diagrams';
import { InputError, type Model, saveModel } from '@bautin/equations';
import {
  callOf,
  offeredRows,
  PAGE_OPTIONS,
  pageOf,
  pageOptionsOf,
  sourceOfModel,
  sourceOfOde,
  type Work,
  workOn,
  workOnSaved,
} from '@bautin/explorer';
import { decodeText, fileStem, readerOf } from '@bautin/formats';
import { pickOptions, rowsFor, rowsWhere, type Table } from '@bautin/options';
import { checkWritable, readText, writeWhole } from './files.ts';
import type { Entries } from './flags/flag-values.ts';
import { optionsOf } from './flags/option-flags.ts';
import { givenRanges } from './flags/ranges.ts';
import { classOf, isResultFile, loadModel, type ModelFlags, readModelFile, withFlags } from './loading/load-model.ts';
import { complain, print } from './terminal/terminal.ts';

interface ExploreFlags extends ModelFlags {
  param?: Entries<Range>;
  out?: string;
  open: boolean;
}

const ONLY_OF_CONNECTIONS: Table = rowsWhere(PAGE_OPTIONS, ({ tasks }) => `${tasks}` === 'connect');

/** A mailed page should not tell where the file was kept. Packages keep their scope. */
function argumentOf(source: string): string {
  return readerOf(source) || /\.(json|m?[jt]s)$/i.test(source) ? basename(source) : source;
}

/** What the flags have changed. */
function valuesOf(before: Model, after: Model): Work['values'] {
  const changed = (['parameters', 'variables'] as const).flatMap((field) =>
    Object.entries(after[field]).filter(([name, value]) => value !== before[field][name]),
  );
  return Object.fromEntries(after.heldTime === before.heldTime ? changed : [...changed, ['t', after.heldTime ?? 0]]);
}

async function workOnModel(name: string, flags: ExploreFlags): Promise<Work> {
  const reader = readerOf(name);
  const ode = reader?.format === 'ode' ? readModelFile(name, reader) : undefined;
  const model = ode?.model ?? (await loadModel(name, {}));
  if (model.rhs) {
    throw new InputError(
      `${model.name} is a plain function, which cannot be carried into a page. Write its equations as formulas, ` +
        'or save a result with "bautin diagram --out run.json" and look at that with "bautin explore run.json".',
    );
  }
  const { param = [] } = flags;
  if (param.length > 2)
    throw new InputError(`The page varies one parameter or two, and --param gives ${param.length}.`);
  const ranges = param.length ? Object.entries(givenRanges(param, model, param.length as 1 | 2)) : [];
  const files = Object.fromEntries([...(ode?.files ?? [])].map(([file, bytes]) => [file, decodeText(bytes)]));
  const source = ode
    ? sourceOfOde(model.name, decodeText(ode.bytes), files, argumentOf(name))
    : sourceOfModel(saveModel(model), argumentOf(name));
  const given = { ...optionsOf(PAGE_OPTIONS, flags), ...classOf(flags) };
  const options = pageOptionsOf(given, ranges.length > 1 ? 'curves' : 'diagram');
  const rising = ranges.map(([key, range]) => [key, [Math.min(...range), Math.max(...range)]] as const);
  const changed = withFlags(model, flags);
  // The page shows the warnings of the model's own file, and has only the values of a set file.
  for (const warning of changed.warnings?.slice(model.warnings?.length) ?? []) complain(`Warning: ${warning}`);
  const work = workOn(source, rising, valuesOf(model, changed), options);
  checkOptions(model, work, given);
  return work;
}

/** Takes one step. With a search, a start that leads nowhere is no fault: the page shows it, and it can be mended there. */
function checkOptions(model: Model, work: Work, given: object): void {
  const { kind, options } = callOf(work, work.view);
  // The page passes over an option that does not suit the model, but a flag for one is a mistake.
  const asked = pickOptions(rowsFor(PAGE_OPTIONS, kind), given);
  const [stray] = Object.keys(pickOptions(ONLY_OF_CONNECTIONS, given));
  if (stray && kind !== 'connect')
    throw new InputError(
      `--${stray} is for a connection, which needs --free, one range, and differential equations with no forcing or delay.`,
    );
  const search = !asked.bvp && 'search' in offeredRows(work) && { search: true };
  const compute: (of: Model, options: object) => unknown = { diagram, curves, connect }[kind];
  compute(model, { ...options, ...asked, ...search, progress: () => false });
}

/** A saved result opens as it was saved. With any flag that says what to compute, it stands for its model. */
function opensAsSaved(source: string, { out: _out, open: _open, ...others }: ExploreFlags): boolean {
  return isResultFile(source) && Object.values(others).every((value) => value === undefined);
}

/** Only for a person at a desktop. If it fails, the path has been printed. */
function openInBrowser(path: string): void {
  const { platform, env, stdout } = process;
  const opener = platform === 'darwin' ? 'open' : platform === 'win32' ? 'explorer.exe' : 'xdg-open';
  const hasDesktop = opener === 'xdg-open' ? env.DISPLAY || env.WAYLAND_DISPLAY : !env.SSH_CONNECTION;
  if (!stdout.isTTY || !hasDesktop || env.CI) return;
  spawn(opener, [resolve(path)], { detached: true, stdio: 'ignore' })
    .on('error', () => {})
    .unref();
}

export async function runExplore(source: string, flags: ExploreFlags): Promise<void> {
  if (flags.out !== undefined && !/\.html?$/i.test(flags.out))
    throw new InputError(`Cannot write ${flags.out}: its name must end in .html.`);
  const work = opensAsSaved(source, flags) ? workOnSaved(readText(source), source) : await workOnModel(source, flags);
  const path = flags.out ?? `${fileStem([work.source.model.name]) || 'model'}.html`;
  checkWritable(path);
  // The build puts these beside the command.
  const [page, worker, style, notices] = ['page.js', 'worker.js', 'style.css', 'LICENSES.txt'].map((name) =>
    readFileSync(new URL(`explorer/${name}`, import.meta.url), 'utf8'),
  );
  writeWhole(path, pageOf(work, { page, worker, style, notices }));
  print(`Wrote ${path}\n`);
  if (flags.open) openInBrowser(path);
}
