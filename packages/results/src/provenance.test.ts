import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { VERSION } from './provenance.ts';

test('results carry the version of the published package', () => {
  const { version } = JSON.parse(readFileSync(new URL('../../../package.json', import.meta.url), 'utf8'));
  expect(VERSION).toBe(version);
});
