// A stock Firefox, driven over WebDriver BiDi. Playwright needs commands that the extended support release lacks.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { WebSocket } from 'ws';
import { onPath } from './browser.ts';

/** The variable `FIREFOX` names the program, if it is not on the path. */
export const FIREFOX: string | undefined = process.env.FIREFOX || onPath('firefox-esr', 'firefox');

export const NO_FIREFOX: string = 'Firefox was not found. Install it, or set FIREFOX to its path.';

/** So that it calls none of its own services. */
const PREFERENCES = {
  'network.dns.disabled': true,
  'network.proxy.type': 0,
  'network.captive-portal-service.enabled': false,
  'network.connectivity-service.enabled': false,
} as const;

export interface Firefox {
  /** The result of a command. */
  send(method: string, params: object): Promise<unknown>;
  /** The events that the session has subscribed to. */
  events: unknown[];
  close(): Promise<void>;
}

/** `profile` is a folder to be made. */
export async function launchFirefox(profile: string): Promise<Firefox> {
  if (!FIREFOX) throw new Error(NO_FIREFOX);
  mkdirSync(profile);
  const lines = Object.entries(PREFERENCES).map(([name, value]) => `user_pref("${name}", ${value});\n`);
  writeFileSync(join(profile, 'user.js'), lines.join(''));
  const child = spawn(FIREFOX, ['--headless', '--no-remote', '--profile', profile, '--remote-debugging-port', '0'], {
    stdio: ['ignore', 'ignore', 'pipe'],
    env: { ...process.env, HOME: profile },
    // Ends one that hangs before the test can close it.
    timeout: 120_000,
  });
  const exited = once(child, 'exit');
  const address = await new Promise<string>((resolve, reject) => {
    let said = '';
    child.stderr.on('data', (chunk) => {
      said += chunk;
      const found = /listening on (ws:\S+)\n/.exec(said);
      if (found) resolve(found[1]);
    });
    exited.then(() => reject(new Error(`Firefox did not start: ${said}`)), reject);
  });
  const socket = new WebSocket(`${address}/session`);
  await once(socket, 'open');
  const events: unknown[] = [];
  const answers: ((reply: { result?: unknown; message?: string }) => void)[] = [];
  socket.on('message', (data) => {
    const reply = JSON.parse(`${data}`);
    if (reply.type === 'event') events.push(reply.params);
    else answers[reply.id](reply);
  });
  const send: Firefox['send'] = (method, params) =>
    new Promise((resolve, reject) => {
      socket.send(JSON.stringify({ id: answers.length, method, params }));
      answers.push(({ result, message }) => (result ? resolve(result) : reject(new Error(`${method}: ${message}`))));
    });
  await send('session.new', { capabilities: {} });
  const close = async (): Promise<void> => {
    await send('browser.close', {});
    await exited;
  };
  return { send, events, close };
}
