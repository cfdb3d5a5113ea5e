// pnpm pictures [PAGE...]: runs the manual's examples, and puts what they make into the manual. A picture in docs/images/
// is the file of that name which an example writes. A `text output` block is what the example above it prints.
import { copyFileSync, mkdirSync, readdirSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../run-command.ts';
import { FENCE, HAS_PYTHON, inScratchProject, pages, readPage, runBlock } from './examples.ts';

function refresh(page: string, folder: string): void {
  const text = readPage(page);
  let printed = '';
  const fresh = text.replace(FENCE, (whole, language, info, code) => {
    if (info === 'output') return `\`\`\`${language} output\n${printed}\`\`\``;
    if (language === 'python' && !HAS_PYTHON) throw new Error(`${page} needs python3.`);
    printed = runBlock({ language, info, code }, folder) ?? printed;
    return whole;
  });
  if (fresh !== text) {
    writeFileSync(join(ROOT, `${page}.tmp`), fresh);
    renameSync(join(ROOT, `${page}.tmp`), join(ROOT, page));
    console.log(page);
  }
  for (const file of readdirSync(folder).filter((name) => text.includes(`images/${name})`))) {
    copyFileSync(join(folder, file), join(ROOT, 'docs/images', file));
    console.log(`docs/images/${file}`);
  }
}

mkdirSync(join(ROOT, 'docs/images'), { recursive: true });
const named: string[] = process.argv.slice(2);
for (const page of named.length ? named : pages()) inScratchProject((folder) => refresh(page, folder));
