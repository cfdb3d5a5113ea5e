// The Brusselator on a line, with both ends held at the uniform state, and its Hopf points in closed form.
const [A, DU, DV] = [2, 0.008, 0.004];
export const RANGE: readonly [number, number] = [4, 7];
/** Up to just before the second Hopf point. */
export const FIRST_CYCLES: readonly [number, number] = [4, 5.45];

/** All values of u come first and then all of v, so the band has to be found. */
export function brusselatorLine(variables: number): string {
  const cells = variables / 2;
  const field = (name: string, diffusion: number, edge: string, rate: string): string[] => {
    const line = (j: string, before: string, after: string): string =>
      `${name}[${j}]'=${diffusion}*${(cells + 1) ** 2}*(${before}-2*${name}[j]+${after})+${rate}`;
    const [before, after] = [`${name}[j-1]`, `${name}[j+1]`];
    return [
      line('1..1', edge, after),
      line(`2..${cells - 1}`, before, after),
      line(`${cells}..${cells}`, before, edge),
    ];
  };
  return [
    `par a=${A},b=${RANGE[0]}`,
    ...field('u', DU, 'a', 'a-(b+1)*u[j]+u[j]^2*v[j]'),
    ...field('v', DV, 'b/a', 'b*u[j]-u[j]^2*v[j]'),
    `u[1..${cells}](0)=1.5`,
    `v[1..${cells}](0)=1.5`,
    '',
  ].join('\n');
}

/** The values of b in the range at which the trace of a sine mode's 2 × 2 matrix is 0. */
export function hopfPoints(variables: number): number[] {
  const intervals = variables / 2 + 1;
  const decay = (k: number): number => (2 * intervals * Math.sin((k * Math.PI) / (2 * intervals))) ** 2;
  return Array.from({ length: intervals - 1 }, (_, k) => 1 + A * A + (DU + DV) * decay(k + 1)).filter(
    (b) => b < RANGE[1],
  );
}

/** The period at the first Hopf point, from the determinant of that matrix. */
export function firstPeriod(variables: number): number {
  const [b] = hopfPoints(variables);
  const decay = (b - 1 - A * A) / (DU + DV);
  return (2 * Math.PI) / Math.sqrt(A * A * b - (A * A + DV * decay) ** 2);
}
