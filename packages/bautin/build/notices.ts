import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const LIBRARY_FOLDER = /^.*[\\/]node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/;

/** Collects the licences of the libraries among the bundled files, which ask to travel with their code. */
export function writeNotices(bundled: readonly string[], path: string, ownLicence?: string): void {
  const folders = new Set(bundled.flatMap((file) => file.match(LIBRARY_FOLDER)?.[0] ?? []));
  const notices = [...folders].map((folder) => {
    const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
    // For a package that is published without its licence, licences/ has the one from its repository.
    const text = readFileSync(file ? join(folder, file) : new URL(`licences/${name}.txt`, import.meta.url), 'utf8');
    return `${name} ${version} (${license})\n\n${text.trim()}\n`;
  });
  writeFileSync(
    path,
    [...(ownLicence ? [`bautin\n\n${readFileSync(ownLicence, 'utf8')}`] : []), ...notices.sort()].join(
      '\n----------\n\n',
    ),
  );
}
