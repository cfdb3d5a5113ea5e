import { InputError, type Model } from '@bautin/equations';
import { modelOfArchive } from './archive/combine.ts';
import { isZip } from './archive/zip.ts';
import { modelOf } from './model/index.ts';
import { decodeXml } from './xml/decode.ts';
import type { XmlElement } from './xml/element.ts';
import { parseXml } from './xml/parse-xml.ts';
import { Report } from './xml/report.ts';

export interface SbmlOptions {
  /** The name of the file, for messages. */
  readonly file?: string;
  /** The name of the model, in place of the one that the file gives. */
  readonly name?: string;
}

function checkLevel(root: XmlElement, report: Report): void {
  if (root.name !== 'sbml') report.fail(root, 'This is XML, but not SBML, whose outermost element is <sbml>.');
  const level = root.attributes.level?.trim();
  if (level === undefined) report.fail(root, 'The attribute "level" is missing.');
  if (Number(level) === 2 || Number(level) === 3) return;
  const remedy = level === '1' ? ' COPASI and libSBML convert Level 1 to these.' : '';
  report.fail(root, `This is SBML Level ${level}, and only Levels 2 and 3 can be read.${remedy}`);
}

function readDocument(content: string | Uint8Array, report: Report): Model {
  const root = parseXml(typeof content === 'string' ? content : decodeXml(content, report), report);
  checkLevel(root, report);
  return modelOf(root, report);
}

/** Reads an SBML file of Level 2 or 3, or the bytes of a COMBINE archive that holds one. */
export function parseSbml(content: string | Uint8Array, { file, name }: SbmlOptions = {}): Model {
  if (typeof content !== 'string' && !(content instanceof Uint8Array)) {
    throw new InputError('parseSbml takes the content of a model file, as a string or as bytes.');
  }
  const report = new Report(file, name);
  report.check('bytes', content.length);
  if (typeof content !== 'string' && isZip(content)) return readDocument(...modelOfArchive(content, report));
  return readDocument(content, report);
}
