import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { ignoredIn, listingOf, namesNotShown, shownText, withTyping } from '../../keeping/equations-text.ts';
import type { Source } from '../../source.ts';
import type { Editing } from '../editing.ts';
import { Editor } from './editor.tsx';
import { downloadModel } from './exports.tsx';

function Listing({ model, caveats = [] }: Source): JSX.Element {
  return (
    <div class="equations">
      <p class="warning">These equations can be read here, but not edited. {caveats.join(' ')}</p>
      <pre class="listing">{listingOf(model)}</pre>
    </div>
  );
}

/** The editor, and what there is to say of its text. `error` is the fault in the draft. */
export function Equations({ work, update, error }: Editing & { error: string | undefined }): JSX.Element {
  const { source, draft, values } = work;
  const [text, notShown] = useMemo(() => [shownText(work), namesNotShown(work)] as const, [source, draft, values]);
  if (!source.text) return <Listing {...source} />;
  const { caveats = [], isOde } = source;
  return (
    <div class="equations">
      <Editor
        text={text}
        error={error}
        warnings={(isOde && source.model.warnings) || []}
        onChange={(typed) => update((now) => withTyping(now, typed))}
      />
      {error ? (
        <p class="fault" role="alert">
          {error.split('\n')[0]} <span>The diagram is of the last equations that could be read.</span>
        </p>
      ) : (
        <p class="note">XPPAUT's .ode syntax. The diagram follows as you type.</p>
      )}
      {ignoredIn(text) && <p class="warning">The lines after "done" are not read. Move them above it.</p>}
      {caveats.length > 0 && (
        <p class="warning">
          {isOde
            ? 'The model is now this text, which differs from what was opened in more than your edit.'
            : 'This text cannot say all that the model does. If you edit more than a comment, the text takes its place.'}{' '}
          {caveats.join(' ')}
        </p>
      )}
      {notShown.length > 0 && (
        <p class="note">Changed under Parameters, but not in this text: {notShown.join(', ')}.</p>
      )}
      <button type="button" onClick={() => downloadModel(work)}>
        Download .ode
      </button>
    </div>
  );
}
