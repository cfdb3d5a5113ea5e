import type { Model } from '@bautin/equations';
import type { Report, XmlElement } from '../xml/index.ts';

export function modelOf(root: XmlElement, report: Report): Model {
  return report.fail(root, 'The equations of an SBML model cannot be read yet.');
}
