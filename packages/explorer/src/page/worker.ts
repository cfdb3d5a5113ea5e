// The entry point of a worker. It answers each request in turn.
import { type Request, reply } from '../tasks.ts';
import { rehearser } from './rehearse.ts';

const rehearse: ReturnType<typeof rehearser> = rehearser(10);
let stop: (() => void) | undefined;

addEventListener('message', ({ data }: MessageEvent<Request>) => {
  stop?.();
  const answer = reply(data, (part) => postMessage(part));
  postMessage(answer);
  const wasQuick = data.task === 'compute' && data.isFirstTry && 'value' in answer && !answer.isPartial;
  if (wasQuick) stop = rehearse(() => reply(data));
});
