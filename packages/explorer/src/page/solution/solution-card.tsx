import type { Attractor, Result } from '@bautin/results';
import type { JSX } from 'preact';
import { useEffect, useMemo, useState } from 'preact/hooks';
import { headline, headlineOfAttractor, pointAt, remarksOn, valuesOf, valuesOfAttractor } from '../../describe.ts';
import { classOf } from '../../problems/classes.ts';
import { type Place, specialAt } from '../../selection.ts';
import { pointOfAttractor } from '../../solutions/attractors.ts';
import { solutionJob } from '../../solutions/job.ts';
import { NO_PLANE } from '../../solutions/plane.ts';
import type { Work } from '../../work.ts';
import type { Editing } from '../editing.ts';
import { useTask } from '../use-task.ts';
import { AbsentPanel } from './absent-panel.tsx';
import { GoingOn } from './going-on.tsx';
import { PlanePanel } from './plane-panel.tsx';
import { ResponsePanel } from './response-panel.tsx';
import { SeriesPanel } from './series-panel.tsx';
import { SpectrumPanel } from './spectrum-panel.tsx';
import { Summary } from './summary.tsx';

interface Props extends Editing {
  /** The work that the result is of. */
  maker: Work;
  result: Result;
  /** The result is not whole yet. */
  isGrowing: boolean;
  chosen: Place | Attractor;
}

/** The chosen point or attractor: in time, in the phase plane, and by its stability. */
export function SolutionCard({ work, update, maker, result, isGrowing, chosen }: Props): JSX.Element {
  const [place, attractor] = 'index' in chosen ? [chosen, undefined] : [undefined, chosen];
  const point = useMemo(
    () => ('index' in chosen ? pointAt(result, chosen) : pointOfAttractor(chosen)),
    [result, place?.branch, place?.index, attractor],
  );
  const [seed, setSeed] = useState<number | undefined>(undefined);
  const hasLaws = Object.keys(work.source.totals).length > 0;
  const latest = useMemo(
    () => solutionJob(result, point, { plane: work.plane, hasLaws, attractor, seed }),
    [result, point, work.plane, seed],
  );
  // Effects run after painting, so the diagram is on screen before any work on these pictures begins.
  const [job, setJob] = useState(latest);
  useEffect(() => setJob(latest), [latest]);
  const { value, error = '', isBusy } = useTask('solve', job);
  const solution = value ?? error;
  const problem = classOf(result);
  const isCycle = point.shape === 'orbit' && !problem.isProfile;
  const special = place && specialAt(result, place);
  const words =
    'index' in chosen
      ? {
          headline: headline(result, chosen),
          values: valuesOf(point, isCycle ? [] : result.variables.slice(0, 3), problem.isProfile),
        }
      : { headline: headlineOfAttractor(result, chosen), values: valuesOfAttractor(chosen) };
  const noPlane = problem.noPlane ?? (job.plane ? undefined : NO_PLANE);
  return (
    <section class="card solution" aria-label="Solution" aria-busy={isBusy || job !== latest}>
      <Summary update={update} result={result} attractor={attractor} {...words} remarks={remarksOn(result, place)}>
        {special && maker.source === work.source && (
          <GoingOn work={work} update={update} maker={maker} result={result} special={special} isBusy={isGrowing} />
        )}
      </Summary>
      <SeriesPanel
        work={maker}
        title={attractor ? 'Simulated further' : problem.series[Number(isCycle)]}
        solution={solution}
        onSeed={setSeed}
      />
      {noPlane ? (
        <AbsentPanel title="Phase plane" reason={noPlane} />
      ) : (
        <PlanePanel work={work} update={update} result={result} job={job} solution={solution} />
      )}
      {place && problem.noSpectrum && <AbsentPanel title={problem.spectrum[0]} reason={problem.noSpectrum} />}
      {place && !problem.noSpectrum && <SpectrumPanel result={result} point={job.point} />}
      {place && isCycle && <ResponsePanel work={maker} result={result} place={place} />}
    </section>
  );
}
