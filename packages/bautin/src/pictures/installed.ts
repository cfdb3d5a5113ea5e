import { createRequire } from 'node:module';

/** Loads a dependency when it is first needed. A program that bundles the library does not see this, and leaves it out. */
export const installed: NodeJS.Require = createRequire(import.meta.url);

/**
 * The font comes with the package, so a picture is the same on every machine, and has text on one without fonts.
 * Arimo has the widths of Helvetica and Arial, which the SVG asks for.
 */
export function fontFile(isBold: boolean): string {
  const face = isBold ? '700Bold' : '400Regular';
  return installed.resolve(`@expo-google-fonts/arimo/${face}/Arimo_${face}.ttf`);
}
