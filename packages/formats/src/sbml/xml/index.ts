export { elementsOf, textOf, type XmlElement } from './element.ts';
export { type Place, Report } from './report.ts';
