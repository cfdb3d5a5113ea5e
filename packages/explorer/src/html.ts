// The one file that holds the explorer.
import { models } from '@bautin/models';
import { escapeText } from '@bautin/plot';
import type { Work } from './work.ts';

/** What the build makes. */
export interface Parts {
  page: string;
  worker: string;
  style: string;
  /** The licences of the libraries in the two scripts. */
  notices: string;
}

/** What the page reads when it opens. */
export interface Setup extends Pick<Parts, 'worker' | 'notices'> {
  work: Work;
  /** The name of each built-in model, by its key in the library's `models`. */
  builtIn: Record<string, string>;
}

/** Nothing may be fetched. Formulas are compiled to code, which needs `eval`, and workers are made from a blob. */
const POLICY =
  "default-src 'none'; script-src 'unsafe-inline' 'unsafe-eval'; worker-src blob:; style-src 'unsafe-inline'; img-src data:";

export function pageOf(work: Work, { page, worker, style, notices }: Parts): string {
  const builtIn = Object.fromEntries(Object.entries(models).map(([key, { name }]) => [key, name]));
  const setup: Setup = { work, builtIn, notices, worker };
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>${escapeText(work.source.model.name)} – bautin</title>
<style>${style}</style>
</head>
<body>
<noscript>This page computes its diagrams, and needs JavaScript. Save it, and open it in a browser.</noscript>
<div id="explorer"></div>
<script id="setup" type="application/json">${JSON.stringify(setup).replaceAll('<', '\\u003c')}</script>
<script>${page}</script>
</body>
</html>
`;
}
