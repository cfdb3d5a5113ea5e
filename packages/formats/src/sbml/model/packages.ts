// Level 3 packages, which change what a model means unless they only draw or group it.
import { elementsOf, type Report, type XmlElement } from '../xml/index.ts';

const PACKAGE = /^\{?https?:\/\/www\.sbml\.org\/sbml\/level3\/version\d+\/(\w+)\/version\d+/;
const HARMLESS: ReadonlySet<string> = new Set(['layout', 'render', 'groups']);

const ADVICE: ReadonlyMap<string, string> = new Map([
  ['comp', ' Flatten the model first, as libSBML and COPASI can.'],
  ['fbc', ' A model for flux balance analysis has no rates to follow.'],
  ['qual', ' A logical model has no rates to follow.'],
]);

export function refusePackages(root: XmlElement, report: Report): void {
  const refuse = (place: XmlElement, address: string): void => {
    const name = PACKAGE.exec(address)?.[1] ?? address.replace(/^\{|\}.*/g, '');
    if (HARMLESS.has(name)) return;
    report.fail(
      place,
      `The model uses the SBML package "${name}", and only the core can be read.${ADVICE.get(name) ?? ''}`,
    );
  };
  for (const [key, value] of Object.entries(root.attributes))
    if (key.endsWith('}required') && /^\s*(true|1)\s*$/.test(value ?? '')) refuse(root, key);
  const elements = elementsOf(root);
  for (const element of elements) {
    if (PACKAGE.test(element.namespace)) refuse(element, element.namespace);
    else if (element.name !== 'notes') for (const child of elementsOf(element)) elements.push(child);
  }
}
