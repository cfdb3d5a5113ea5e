export { outlineOf, type Span } from './outline.ts';
export { type OdeOptions, parseOde } from './parse-ode.ts';
export { decodeText } from './text/sources.ts';
