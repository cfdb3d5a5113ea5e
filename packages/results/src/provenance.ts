/** The number that saved results carry. It rises only with a migration from every earlier one. */
export const FORMAT = 1;

/** The version of the published package. A test holds it to `package.json`. */
export const VERSION: string = '0.1.0';

/** How a result was made. Those saved by version 0.1.0 may have `format` alone. */
export interface Provenance {
  format: number;
  /** The version of bautin that computed it. */
  version?: string;
  /** The options that were in effect, as far as JSON can hold them. */
  options?: Record<string, unknown>;
}
