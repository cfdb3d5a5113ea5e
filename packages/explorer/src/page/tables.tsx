import { branchCells, type Cells, notesOn, specialCells } from '@bautin/formats';
import { symbolOf } from '@bautin/plot';
import type { Result } from '@bautin/results';
import { SPECIAL_TYPES } from '@bautin/results';
import type { JSX } from 'preact';
import { type Place, placeOfSpecial } from '../selection.ts';

interface TableProps {
  label: string;
  cells: Cells;
  titles?: readonly string[];
  isChosen(row: number): boolean;
  onChoose(row: number): void;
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
            <tr key={name} aria-current={isChosen(row)} onClick={() => onChoose(row)}>
              <th scope="row">
                <button type="button" class="quiet" title={titles?.[row]}>
                  {name}
                </button>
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
  chosen: Place | undefined;
  onChoose(place: Place): void;
}

export function Tables({ title, result, isPartial, chosen, onChoose }: Props): JSX.Element {
  const { special, branches } = result;
  const places = special.map((point) => placeOfSpecial(result, point));
  const notes = isPartial
    ? ['This is not all: more is being computed.']
    : notesOn(result).flatMap((text) => text.split('\n'));
  return (
    <section class="card tables">
      <h2>{title}</h2>
      {special.length > 0 ? (
        <Table
          label={title}
          cells={specialCells(result)}
          titles={special.map(({ type }) => SPECIAL_TYPES[type].name)}
          isChosen={(row) => places[row].branch === chosen?.branch && places[row].index === chosen.index}
          onChoose={(row) => onChoose(places[row])}
        />
      ) : (
        !isPartial && <p class="note">None were found.</p>
      )}
      {notes.filter(Boolean).map((note) => (
        <p key={note} class={note.startsWith('Warning') ? 'warning' : 'note'}>
          {note}
        </p>
      ))}
      <details>
        <summary>{result.kind === 'curves' ? 'Curves' : 'Branches'}, and why they end</summary>
        <Table
          label="Branches"
          cells={branchCells(result)}
          isChosen={(row) => row === chosen?.branch}
          onChoose={(branch) => onChoose({ branch, index: branches[branch].points.length >> 1 })}
        />
      </details>
    </section>
  );
}
