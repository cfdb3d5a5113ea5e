// Which file of a COMBINE archive is its model (OMEX, version 1).
import { decodeXml } from '../xml/decode.ts';
import { elementsOf, type Report } from '../xml/index.ts';
import { parseXml } from '../xml/parse-xml.ts';
import { Zip, type ZipEntry } from './zip.ts';

const SBML_FORMAT = /combine\.specifications\/sbml(\.|$)|sbml\+xml/i;
/** Bytes within which the root's tag is sought, when no manifest says what a file is. */
const HEAD = 2 ** 14;
const MAX_LISTED = 6;

/** Manifests begin a location with "./" or "/", or with neither. */
function pathOf(location: string): string {
  return location.replaceAll('\\', '/').replace(/^\.?\//, '');
}

/** A location is a URI, but few programs escape it. */
function unescaped(location: string): string {
  try {
    return decodeURIComponent(location);
  } catch {
    return location;
  }
}

/** The SBML files of the manifest, or only those that it marks as master. */
function listedModels(zip: Zip, report: Report): ZipEntry[] {
  const byPath = new Map(zip.entries.map((entry) => [pathOf(entry.name), entry]));
  const manifest = byPath.get('manifest.xml');
  if (!manifest) return [];
  const within = report.within(manifest.name);
  const bytes = zip.read(manifest);
  within.check('manifest', bytes.length);
  const contents = elementsOf(parseXml(decodeXml(bytes, within), within), 'content');
  const models = contents.filter(({ attributes }) => SBML_FORMAT.test(attributes.format ?? ''));
  const masters = models.filter(({ attributes }) => /^\s*(true|1)\s*$/i.test(attributes.master ?? ''));
  const entries = (masters.length > 0 ? masters : models).map((content) => {
    const path = pathOf(content.attributes.location ?? '');
    const entry = byPath.get(path) ?? byPath.get(unescaped(path));
    return entry ?? within.fail(content, `"${path}" is listed, but is not in the archive.`);
  });
  return [...new Set(entries)];
}

function recognisedModels(zip: Zip, report: Report): ZipEntry[] {
  return zip.entries.filter((entry) => {
    // macOS adds a hidden twin of each file.
    if (!/\.(xml|sbml)$/i.test(entry.name) || /(^|\/)\._/.test(entry.name)) return false;
    const head = decodeXml(zip.read(entry, HEAD).subarray(0, HEAD), report.within(entry.name));
    return /<([\w.-]{1,64}:)?sbml[\s>]/.test(head);
  });
}

/** The master of the manifest, or else the only SBML file. Its report names the archive and the file. */
export function modelOfArchive(bytes: Uint8Array, report: Report): [content: Uint8Array, report: Report] {
  const zip = new Zip(bytes, report);
  const listed = listedModels(zip, report);
  const models = listed.length > 0 ? listed : recognisedModels(zip, report);
  if (models.length === 0) report.fail(undefined, 'The archive holds no SBML file.');
  if (models.length > 1) {
    const names = models.slice(0, MAX_LISTED).map(({ name }) => name);
    report.fail(
      undefined,
      `The archive holds ${models.length} SBML files (${names.join(', ')}${models.length > MAX_LISTED ? ', ...' : ''}), ` +
        'and no single one is marked as master. Unpack it as a zip file, and give the one that you want.',
    );
  }
  return [zip.read(models[0]), report.within(models[0].name)];
}
