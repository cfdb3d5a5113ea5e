/** Defaults for the options of the same names. */
export interface SimulationDefaults {
  readonly time?: number;
  readonly start?: number;
  readonly dt?: number;
  readonly transient?: number;
  readonly accuracy?: number;
  readonly step?: number;
  /** Diagrams and phase planes draw their random constants with it too. */
  readonly seed?: number;
}

/** A jump in a simulation, when a formula passes 0 or a condition turns true. */
export interface ModelEvent {
  readonly when: string;
  /** 1, the default, for a rise through 0; -1 for a fall. 0 is for a formula that is exactly 0 at the start, or that another event carries to 0 or across. */
  readonly direction?: 1 | 0 | -1;
  /** New values for variables or parameters, which are set in order. */
  readonly set: Readonly<Record<string, string>>;
  /**
   * Which of the values set before it a formula sees. Default `all`. With `variables`, parameters and definitions keep
   * their old values until the event is over, as in XPPAUT. With `none`, all is set at once.
   */
  readonly sees?: 'all' | 'variables' | 'none';
  /**
   * `when` is a condition such as `t >= 1 & x < 2`, which sets the event off by turning true. With this field or any
   * below, the event is queued: such events are applied one at a time, and all conditions are read again after each.
   */
  readonly isCondition?: boolean;
  /** It is set off at the start if its condition holds there. That of a formula is to have reached 0, or passed it. */
  readonly atStart?: boolean;
  /** A formula, read when it is set off, for the time until it is applied. Meanwhile it can be set off again. */
  readonly delay?: string;
  /** A formula, read whenever one of the events that are due is chosen. The highest goes first, and equal ones by lot. */
  readonly priority?: string;
  /** It is dropped if its condition lapses before it is applied. */
  readonly cancellable?: boolean;
  /** Named formulas that are read when it is set off. Those of `set`, read when it is applied, can use the names. */
  readonly remember?: Readonly<Record<string, string>>;
}

/** A function of one argument, from evenly spaced values. Beyond each end, the line through the nearest two goes on. */
export interface ModelTable {
  /** The arguments of the first value and of the last. */
  readonly from: number;
  readonly to: number;
  readonly values: readonly number[];
  /** Default `linear`. A `step` holds each value up to the next; a `cubic` piece passes through the four nearest. */
  readonly interpolation?: 'linear' | 'step' | 'cubic';
}

/** What is random in a model, besides its calls of `ran`, `normal` and `poisson`. */
export interface Noise<V extends string = string> {
  /** Names for independent white noises: `f + g*w` stands for dx = f dt + g dW. In a map, each is a standard normal number. */
  readonly wiener?: readonly string[];
  /** How Wiener terms are read. Default `'ito'`. */
  readonly calculus?: 'ito' | 'stratonovich';
  /**
   * Variables that jump among 0, 1, ...: row i, column j is the rate from i to j, or in a map the probability. The diagonal
   * is ignored. The equation of such a variable is `'0'`, or in a map its own name.
   */
  readonly markov?: Readonly<Partial<Record<V, readonly (readonly string[])[]>>>;
  /** Definitions whose draws are made once for a run, and functions whose draws are made once for each argument. */
  readonly once?: readonly string[];
}

/** What makes a model a boundary-value problem, which the option `bvp` solves. */
export interface BoundaryValues<V extends string = string, P extends string = string> {
  /** Formulas that are to be 0. In them `x` is the value at the left end, and `x'` that at the right. */
  readonly conditions: readonly string[];
  /** The values of `t` at the two ends. Default `[0, 1]`. */
  readonly interval?: readonly [left: number, right: number];
  /** Formulas whose integrals over the interval are to be 0. */
  readonly integrals?: readonly string[];
  /** Parameters that the conditions determine. Each needs a further condition, and is listed with the variables. */
  readonly free?: readonly P[];
  /**
   * The first guess: for a variable a formula in `t`, or samples, which are evenly spaced unless `t` gives their times.
   * Other variables keep their initial values. Default: the trajectory from the initial state.
   */
  readonly guess?: Readonly<Partial<Record<V, string | readonly number[]>>> & { readonly t?: readonly number[] };
  /** Why the reader of a model file could not read the conditions. Only `bvp` fails for it. */
  readonly fault?: string;
}

/** What every model has. `V` and `P` are the names of its variables and parameters. */
interface ModelBase<V extends string, P extends string> {
  readonly name: string;
  readonly description?: string;
  readonly citation?: string;
  readonly parameters: Readonly<Record<P, number>>;
  /** The initial state. Its order is the order of the variables in every result. */
  readonly variables: Readonly<Record<V, number>>;
  /** The model is a map: its equations give the next state, and not the rates. */
  readonly discrete?: boolean;
  /** The period in `t` of the equations, as a formula of the parameters: `'2*pi/omega'`. */
  readonly forcing?: string;
  /** The variables that are angles, each with its period: `{ theta: 2 * Math.PI }`. */
  readonly angles?: Readonly<Partial<Record<NoInfer<V>, number>>>;
  readonly boundary?: BoundaryValues<NoInfer<V>, NoInfer<P>> | undefined;
  /** What each variable, parameter or output is, and its unit. */
  readonly descriptions?: Readonly<Record<string, string>>;
  readonly units?: Readonly<Record<string, string>>;
  /** What the title of an axis calls each, in place of its name. */
  readonly labels?: Readonly<Record<string, string>>;
  /** The ranges of interest. A diagram is in the first by default, and curves are in the first two. A variable is then frozen. */
  readonly ranges?: Readonly<Partial<Record<NoInfer<P | V>, readonly [low: number, high: number]>>>;
  readonly simulation?: SimulationDefaults;
  /** The value of `t` in diagrams, curves and phase planes, as `set: { t }` gives it. Default 0. */
  readonly heldTime?: number;
  /** What the reader of a model file found doubtful. */
  readonly warnings?: readonly string[];
}

/** Equations written as formulas, which are differentiated exactly. */
export interface Formulas<V extends string = string> {
  /** The time derivative of each variable. */
  readonly equations: Readonly<Record<V, string>>;
  /** The variables that are algebraic unknowns. Their equations are to be 0, in any pairing, and their initial values are guesses. */
  readonly algebraic?: readonly V[];
  /** Named intermediate quantities, in any order: `{ flux: 'k*x' }`. */
  readonly definitions?: Readonly<Record<string, string>>;
  /** Functions, each under its head: `{ 'hill(x, k)': 'x^2/(k^2 + x^2)' }`. */
  readonly functions?: Readonly<Record<string, string>>;
  /** Functions given by their values, called as `f(x)`. */
  readonly tables?: Readonly<Record<string, ModelTable>>;
  /** Further outputs, which formulas cannot use. */
  readonly aux?: Readonly<Record<string, string>>;
  readonly events?: readonly ModelEvent[];
  readonly noise?: Noise<V> | undefined;
  /** What `delay(x, tau)` finds before the start: a formula in `t` and the parameters. Default: the initial value. */
  readonly history?: Readonly<Partial<Record<V, string>>>;
  /**
   * How the values of variables and parameters at the start follow from the others, in any order. `set` and `init`
   * compute again those that depend on what they change. A value that they give outright no longer follows.
   * Those that depend on a random number are computed for each run.
   */
  readonly initial?: Readonly<Record<string, string>>;
  /**
   * For a variable that is a concentration, the size of its compartment, as a formula of the parameters. With it a
   * conservation law that spans compartments is removed even while a size is varied, and then holds the amounts.
   */
  readonly volumes?: Readonly<Partial<Record<V, string>>>;
  /** Definitions and functions that keep the parameters of the start, whatever events then set. */
  readonly fixedAtStart?: readonly string[];
}

export interface FormulaModel<V extends string = string, P extends string = string>
  extends ModelBase<V, P>,
    Formulas<NoInfer<V>> {
  readonly rhs?: undefined;
}

export interface FunctionModel<V extends string = string, P extends string = string> extends ModelBase<V, P> {
  /** The time derivative of each variable. The arguments are reused from call to call. `t` runs only if `forcing` is given. */
  rhs(
    state: Readonly<Record<NoInfer<V>, number>>,
    parameters: Readonly<Record<NoInfer<P>, number>>,
    t: number,
  ): Readonly<Record<NoInfer<V>, number>>;
  readonly equations?: undefined;
}

/** A model as its author writes it: with formulas, or with a plain function. */
export type ModelDefinition<V extends string = string, P extends string = string> =
  FormulaModel<V, P> | FunctionModel<V, P>;

/** The definition of a map, whose results have the types of maps. */
export type MapDefinition<V extends string = string, P extends string = string> = ModelDefinition<V, P> & {
  readonly discrete: true;
};

/** A definition that has been checked and frozen. It is plain data; compiled code is kept elsewhere. */
export type Model<V extends string = string, P extends string = string> = ModelDefinition<V, P>;

/** A model as JSON holds it. With `equations` it is a whole definition; of a plain function, only names and values. */
export interface SavedModel extends ModelBase<string, string>, Partial<Formulas> {}

/** The name of the total of a conservation law. */
export type TotalName = `total_${string}`;

/** What kind of problem a model poses, where it does not say so itself. */
export interface ClassOptions<V extends string = string> {
  /** The period in `t` of the equations: a number, or a formula of the parameters such as `'2*pi/omega'`. */
  forcing?: string | number | undefined;
  /** The variables that are angles: a list if their period is 2π, or else each with its period. */
  angle?: readonly V[] | Readonly<Partial<Record<V, number>>> | undefined;
}

/** Other values for some of a model's parameters and for some of its initial state. */
export interface ModelValues<V extends string = string, P extends string = string> extends ClassOptions<V> {
  readonly set?:
    | Readonly<Partial<Record<P, number>>>
    | Readonly<Partial<Record<P | 't', number>>>
    | Readonly<Partial<Record<P | 't' | TotalName, number>>>
    | undefined;
  readonly init?: Readonly<Partial<Record<V, number>>> | undefined;
}
