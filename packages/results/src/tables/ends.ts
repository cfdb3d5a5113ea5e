// The table of the reasons for which a branch ends.

export interface EndRow {
  /** `where` is the place, as `describeParameters` writes it. */
  readonly message: (where: string) => string;
  /** What to try, said where the engine has no detail to add. */
  readonly remedy?: string;
  /** More of the diagram may lie beyond it. */
  readonly unfinished?: true;
  /** The run did not do what was asked of it, and the command's exit status says so. */
  readonly failure?: true;
  /** The reason alone does not explain it, so the message is printed under the table. */
  readonly noted?: true;
  /** What grows without bound toward it. */
  readonly diverges?: 'period' | 'everything';
  /** The cycles shrink to a point, so their maxima meet their minima. */
  readonly shrinks?: true;
}

const ROWS = {
  range: { message: (where) => `It reaches the edge of the range at ${where}.` },
  bounds: { message: (where) => `It leaves the bounds on the state at ${where}.` },
  hopf: { message: (where) => `The cycles shrink to the Hopf point at ${where}.`, shrinks: true },
  closed: { message: (where) => `It is a closed loop, and comes back to its start at ${where}.` },
  known: { message: (where) => `It joins another branch at ${where}.` },
  HOM: {
    message: (where) => `The period grows without bound as the cycles reach a saddle, at ${where}.`,
    diverges: 'period',
  },
  SNIC: {
    message: (where) => `The period grows without bound as a saddle-node appears on the cycle, at ${where}.`,
    diverges: 'period',
  },
  BT: { message: (where) => `It ends at the Bogdanov-Takens point at ${where}.`, diverges: 'period' },
  GH: { message: (where) => `The cycles shrink to the Bautin point at ${where}.`, shrinks: true },
  /** Of a curve of folds, of equilibria or of cycles. */
  DBP: { message: (where) => `The fold meets its mirror image on a pitchfork at ${where}.` },
  /** A torus curve ends at an `R1` or `R2`. */
  resonance: { message: (where) => `The two multipliers meet on the real axis at ${where}.` },
  /** Of a homoclinic curve. */
  'saddle-node': { message: (where) => `The saddle meets a fold at ${where}.` },
  /** Of a curve of orbits to a saddle-node. The fold goes on. */
  NCH: { message: (where) => `The orbit becomes non-central at ${where}.` },
  /** The cycles are born at a period doubling, or join one. */
  doubling: { message: (where) => `The cycles join those of half their period at ${where}.` },
  /** A curve of subharmonics of a forced system ends on a curve of doublings or torus points. */
  repetition: { message: (where) => `The orbits join those of a shorter period at ${where}.` },
  unbounded: {
    message: (where) => `The solutions grow without bound near ${where}.`,
    noted: true,
    diverges: 'everything',
  },
  /** As `heav` does. */
  jump: {
    message: (where) =>
      `The equations jump at ${where}, and the branch ends there. Equilibria beyond the jump are not connected to it.`,
    unfinished: true,
  },
  /** Of algebraic constraints. */
  singular: {
    message: (where) =>
      `The constraints turn singular at ${where}. Beyond it they do not determine their unknowns, or have other roots, which are not followed.`,
    noted: true,
  },
  /** The cycles fold again and again over the same parameters. */
  winding: {
    message: (where) => `It is unfinished: it winds to and fro with a growing period, and was cut off at ${where}.`,
    unfinished: true,
  },
  /** The solutions are beyond what double precision can resolve, or near a limit of no known type. */
  unresolved: { message: (where) => `It is unfinished: it could not be resolved beyond ${where}.`, unfinished: true },
  'period-limit': { message: (where) => `It reaches the limit on the period at ${where}.`, noted: true },
  'step-limit': {
    message: (where) => `It is unfinished: it reaches the limit on steps at ${where}. Raise the limit to go further.`,
    unfinished: true,
    noted: true,
  },
  /** A diagram's allowance of work was used up. One warning covers all such ends. */
  allowance: { message: (where) => `It is unfinished: the allowance of work ran out at ${where}.`, unfinished: true },
  /** By the progress callback, or the limit on time. */
  stopped: { message: (where) => `It is unfinished: the run was stopped at ${where}.`, unfinished: true, noted: true },
  failed: {
    message: (where) => `It is unfinished: it could not be followed beyond ${where}.`,
    remedy: 'Check that the model is finite and smooth there. If it is, try a finer accuracy.',
    unfinished: true,
    failure: true,
    noted: true,
  },
} satisfies Record<string, EndRow>;

export type EndReason = keyof typeof ROWS;

export const ENDS: Readonly<Record<EndReason, EndRow>> = ROWS;

export interface BranchEnd {
  reason: EndReason;
  /** One sentence for the user: what happened, where, and for a failure what to try. */
  message: string;
  /** The `id` of the special point at this end, if there is one. */
  special?: number;
}

/** For messages: `mu = 0.289`. */
export function describeParameters(parameters: Readonly<Record<string, number>>): string {
  return Object.entries(parameters)
    .map(([name, value]) => `${name} = ${Number(value.toPrecision(7))}`)
    .join(', ');
}

/** `cause` says what was seen at a failure, as a clause that can follow "because". */
export function endAt(
  reason: EndReason,
  parameters: Readonly<Record<string, number>>,
  detail?: string,
  cause?: string,
): BranchEnd {
  const { message, remedy } = ENDS[reason];
  const where = describeParameters(parameters) + (cause ? `, because ${cause}` : '');
  return { reason, message: [message(where), detail ?? remedy].filter(Boolean).join(' ') };
}

/** Whether more of the diagram may lie beyond this end. */
export function isUnfinished({ reason }: Pick<BranchEnd, 'reason'>): boolean {
  return ENDS[reason].unfinished === true;
}
