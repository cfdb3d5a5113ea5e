// Models of any size, written out as .ode files.

function repeated(count: number, line: (j: number) => string): string {
  return Array.from({ length: count }, (_, j) => line(j)).join('\n');
}

/** Brusselator cells in a row, coupled by diffusion. */
function reactionDiffusion(variables: number): string {
  const cells = variables / 2;
  const flux = (name: string, j: number): string =>
    `d*(${name}${Math.max(j - 1, 0)}-2*${name}${j}+${name}${Math.min(j + 1, cells - 1)})`;
  const cell = (j: number): string => `u${j}'=a-(b+1)*u${j}+u${j}^2*v${j}+${flux('u', j)}
v${j}'=b*u${j}-u${j}^2*v${j}+${flux('v', j)}
init u${j}=${1 + (j % 7) / 10},v${j}=2`;
  return `par a=1,b=2.5,d=0.5\n${repeated(cells, cell)}\n`;
}

/** Reversible steps 2 x(j) ⇌ 2 x(j+1), which keep the sum of all species. */
function massAction(variables: number): string {
  const step = (j: number): string => `r${j}=kf*x${j}^2-kb*x${j + 1}^2`;
  const species = (j: number): string =>
    `x${j}'=${j > 0 ? `2*r${j - 1}` : ''}${j < variables - 1 ? `-2*r${j}` : ''}\ninit x${j}=${1 + (j % 7) / 10}`;
  return `par kf=0.3,kb=0.2\n${repeated(variables - 1, step)}\n${repeated(variables, species)}\n`;
}

/** Channels that open and close, each with a conserved total of its own. */
function channels(variables: number): string {
  const channel = (j: number): string =>
    `c${j}'=kb*o${j}-kf*c${j}\no${j}'=kf*c${j}-kb*o${j}\ninit c${j}=${1 + (j % 7) / 10},o${j}=0.1`;
  return `par kf=0.3,kb=0.2\n${repeated(variables / 2, channel)}\n`;
}

export const CHAINS: Readonly<Record<string, (variables: number) => string>> = {
  'reaction-diffusion': reactionDiffusion,
  'mass action': massAction,
  channels,
};
