// Builds dist/, which is all that the published package holds beside its launcher.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { bundleCommand, bundleExplorer, bundleLibrary } from './bundle.ts';
import { writeBytecode } from './bytecode.ts';
import { writeDeclarations } from './declarations.ts';
import { writeNotices } from './notices.ts';

const root: string = fileURLToPath(new URL('../../..', import.meta.url));
const dist: string = join(root, 'dist');

rmSync(dist, { recursive: true, force: true });
const bundled: string[] = [...(await bundleLibrary(root, dist)), ...(await bundleCommand(root, dist))];
writeBytecode(root, dist);
writeNotices(bundled, join(dist, 'THIRD-PARTY-LICENSES.txt'));
writeNotices(
  await bundleExplorer(root, join(dist, 'explorer')),
  join(dist, 'explorer/LICENSES.txt'),
  join(root, 'LICENSE'),
);
writeDeclarations(root, join(dist, 'types'));
