// Taking a view out of the page: as files, and as the command or program that makes it.
import type { Result } from '@bautin/diagrams';
import { toCsv, toJson } from '@bautin/formats';
import { plot } from '@bautin/plot';
import type { JSX } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import { downloadedText } from '../../keeping/equations-text.ts';
import { odeName, stemOf } from '../../reproduce.ts';
import type { View, Work } from '../../work.ts';
import { CopyButtons } from './copy.tsx';
import { download, downloadAll } from './download.ts';

/** Pixels of the PNG to each of the SVG. */
const PNG_SCALE = 2.5;

async function toPng(svg: string): Promise<Blob> {
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(svg)}`;
  await image.decode();
  const canvas = document.createElement('canvas');
  canvas.width = PNG_SCALE * image.width;
  canvas.height = PNG_SCALE * image.height;
  canvas.getContext('2d')?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return new Promise((resolve) => canvas.toBlob((blob) => resolve(blob as Blob)));
}

export function downloadModel(work: Work): void {
  downloadAll([[odeName(work), downloadedText(work)], ...Object.entries(work.source.files)]);
}

interface Props {
  work: Work;
  view: View;
  /** Absent until it is whole and up to date. */
  result: Result | undefined;
  /** A result is on its way. */
  isBusy: boolean;
  canDraw: boolean;
}

export function Exports({ work, view, result, isBusy, canDraw }: Props): JSX.Element {
  const writers: Record<string, (of: Result) => BlobPart | Promise<BlobPart>> = {
    SVG: (of) => plot(of, work.axes[view]),
    PNG: (of) => toPng(plot(of, work.axes[view])),
    CSV: toCsv,
    JSON: toJson,
  };
  const canWrite = (format: string): boolean => Boolean(result) && (canDraw || !['SVG', 'PNG'].includes(format));
  // A click takes the value that was being typed, so it must wait for the result of that.
  const [wanted, setWanted] = useState<readonly string[]>([]);
  useLayoutEffect(() => {
    if (isBusy || wanted.length === 0) return;
    setWanted([]);
    const save = async (format: string): Promise<void> =>
      download(`${stemOf(work, view)}.${format.toLowerCase()}`, await writers[format](result as Result));
    for (const format of wanted.filter(canWrite)) save(format);
  }, [isBusy, wanted]);
  return (
    <div class="exports">
      <div>
        Download
        {Object.keys(writers).map((format) => (
          <button
            key={format}
            type="button"
            aria-label={`Download ${format}`}
            aria-pressed={wanted.includes(format) || undefined}
            title={
              wanted.includes(format) ? 'It will be downloaded when the computation ends. Click to cancel.' : undefined
            }
            disabled={!isBusy && !canWrite(format)}
            onClick={() =>
              setWanted((now) => (now.includes(format) ? now.filter((each) => each !== format) : [...now, format]))
            }
          >
            {format}
          </button>
        ))}
      </div>
      <CopyButtons work={work} wanted={view} />
    </div>
  );
}
