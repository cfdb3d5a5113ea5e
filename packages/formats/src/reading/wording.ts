// How the readers of model files quote a file in a message.

const MAX_MESSAGE = 400;

export function shorten(text: string, most: number = MAX_MESSAGE): string {
  return text.length > most ? `${text.slice(0, most / 2)}...${text.slice(-most / 2)}` : text;
}

/** Control characters would act on a terminal. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, ' ');
}

export function describeLine(file: string | undefined, line: number): string {
  return file ? `${printable(file)}, line ${line}` : `Line ${line}`;
}

export function describeLimit([most, what]: readonly [number, string]): string {
  return `The limit of ${most.toLocaleString('en-US')} ${what} is passed.`;
}
