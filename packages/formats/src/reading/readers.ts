// The kinds of model file that are data, and so can be read anywhere.
import type { Model } from '@bautin/equations';
import { LIMITS as ODE_LIMITS } from '../ode/limits.ts';
import { type OdeOptions, parseOde } from '../ode/parse-ode.ts';
import { parseSbml } from '../sbml/parse-sbml.ts';
import { LIMITS as SBML_LIMITS } from '../sbml/xml/limits.ts';

export interface ModelReader {
  readonly format: 'ode' | 'sbml';
  /** In lower case, with the dot. */
  readonly extensions: readonly string[];
  /** `read` refuses more, so a caller need fetch only one byte beyond this. */
  readonly maxBytes: number;
  read(content: string | Uint8Array, options: OdeOptions): Model;
}

const READERS: readonly ModelReader[] = [
  { format: 'ode', extensions: ['.ode'], maxBytes: ODE_LIMITS.bytes[0], read: parseOde },
  { format: 'sbml', extensions: ['.xml', '.sbml', '.omex'], maxBytes: SBML_LIMITS.bytes[0], read: parseSbml },
];

export const MODEL_EXTENSIONS: readonly string[] = READERS.flatMap(({ extensions }) => extensions);

export function readerOf(file: string): ModelReader | undefined {
  const name = file.toLowerCase();
  return READERS.find(({ extensions }) => extensions.some((extension) => name.endsWith(extension)));
}
