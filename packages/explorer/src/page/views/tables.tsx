import {
  branchCells,
  type Cells,
  describeOtherBranches,
  notesOn,
  notesOnRegions,
  otherPointCells,
  overviewOf,
  regionCells,
  specialCells,
} from '@bautin/formats';
import { symbolOf } from '@bautin/plot';
import type { Result } from '@bautin/results';
import { outlineOf, SPECIAL_TYPES } from '@bautin/results';
import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { withControlNames } from '../../problems/flag-names.ts';
import { type Place, placeOfSpecial } from '../../selection.ts';

interface TableProps {
  label: string;
  cells: Cells;
  titles?: readonly string[];
  isChosen?(row: number): boolean;
  /** Without it, the rows are only to be read. */
  onChoose?(row: number): void;
}

function Table({ label, cells: [headings, rows], titles, isChosen, onChoose }: TableProps): JSX.Element {
  return (
    <div class="scrolls">
      <table aria-label={label}>
        <thead>
          <tr>
            {headings.map((heading, k) => (
              <th key={k} scope="col">
                {symbolOf(heading)}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map(([name, ...rest], row) => (
            <tr key={row} aria-current={isChosen?.(row)} onClick={() => onChoose?.(row)}>
              <th scope="row">
                {onChoose ? (
                  <button type="button" class="quiet" title={titles?.[row]}>
                    {name}
                  </button>
                ) : (
                  name
                )}
              </th>
              {rest.map((cell, k) => (
                <td key={k}>{cell}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

interface Props {
  title: string;
  result: Result;
  /** Its branches were cut short, which its own notes would put down to the user. */
  isPartial: boolean;
  allPoints: boolean;
  chosen: Place | undefined;
  onChoose(place: Place): void;
}

export function Tables({ title, result, isPartial, allPoints, chosen, onChoose }: Props): JSX.Element {
  const outline = useMemo(() => outlineOf(result, allPoints), [result, allPoints]);
  const { points: special, branches } = outline;
  const rows = branches.map((branch) => result.branches.findIndex(({ id }) => id === branch.id));
  const grouped = otherPointCells(result, outline)[1].map(
    ([branch, types, range]) =>
      `Not listed, on ${branch === 'others' ? 'other branches' : `branch ${branch}`}: ${types} (${range}).`,
  );
  const places = special.map((point) => placeOfSpecial(result, point));
  const regions = regionCells(result);
  const notes = isPartial
    ? ['This is not all: more is being computed.']
    : [...notesOnRegions(result), ...grouped, ...notesOn(result, outline).flatMap((text) => text.split('\n'))];
  return (
    <section class="card tables">
      <h2>{title}</h2>
      {!isPartial &&
        overviewOf(result, outline).map((line) => (
          <p key={line} class="note">
            {withControlNames(line)}
          </p>
        ))}
      {special.length > 0 ? (
        <Table
          label={title}
          cells={specialCells(result, outline)}
          titles={special.map(({ type }) => SPECIAL_TYPES[type].name)}
          isChosen={(row) => places[row].branch === chosen?.branch && places[row].index === chosen.index}
          onChoose={(row) => onChoose(places[row])}
        />
      ) : (
        !isPartial && result.special.length === 0 && <p class="note">No special point was found.</p>
      )}
      {regions[1].length > 0 && <Table label="Regions" cells={regions} />}
      {notes.filter(Boolean).map((note) => (
        <p key={note} class={note.startsWith('Warning') ? 'warning' : 'note'}>
          {withControlNames(note)}
        </p>
      ))}
      <details>
        <summary>{result.kind === 'curves' ? 'Curves' : 'Branches'}, and why they end</summary>
        <Table
          label="Branches"
          cells={branchCells(result, outline)}
          isChosen={(row) => rows[row] === chosen?.branch}
          onChoose={(row) => onChoose({ branch: rows[row], index: branches[row].points.length >> 1 })}
        />
        {branches.length < result.branches.length && (
          <p class="note">{withControlNames(describeOtherBranches(result, outline))}</p>
        )}
      </details>
    </section>
  );
}
