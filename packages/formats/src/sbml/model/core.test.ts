import { buildSystem, inspectModel, withValues } from '@bautin/equations';
import { describe, expect, test } from 'vitest';
import { parseSbml } from '../parse-sbml.ts';

const CONSTANTS = ['pi', 'exponentiale', 'true', 'false', 'infinity', 'notanumber'];
const csymbol = (name) => `<csymbol definitionURL="http://www.sbml.org/sbml/symbols/${name}">x</csymbol>`;

/** MathML from prefix notation. `@time` is a csymbol, `#pi` a constant, and `!f` a function of the model. */
function math(text) {
  const closers = [];
  const body = text.replace(/<[^ ].*?<\/cn>|\(([^\s()]+)|\)|[^\s()]+/g, (word, head) => {
    if (word.startsWith('<')) return word;
    if (word === ')') return closers.pop();
    if (head) {
      const isBare = /^(piece|otherwise|degree|logbase|lambda|bvar|semantics)/.test(head);
      closers.push(isBare ? `</${head}>` : '</apply>');
      if (isBare) return `<${head}>`;
      return `<apply>${head[0] === '@' ? csymbol(head.slice(1)) : head[0] === '!' ? `<ci>${head.slice(1)}</ci>` : `<${head}/>`}`;
    }
    if (word[0] === '@') return csymbol(word.slice(1));
    if (word[0] === '#' && CONSTANTS.includes(word.slice(1))) return `<${word.slice(1)}/>`;
    return /^-?\d/.test(word) ? `<cn>${word}</cn>` : `<ci> ${word} </ci>`;
  });
  return `<math xmlns="http://www.w3.org/1998/Math/MathML">${body}</math>`;
}

const compartment = (id, size, more = 'constant="true"') => [
  'Compartments',
  `<compartment id="${id}" size="${size}" ${more}/>`,
];
const species = (id, within, more) => ['Species', `<species id="${id}" compartment="${within}" ${more}/>`];
const constant = (id, value, more = '') => [
  'Parameters',
  `<parameter id="${id}" value="${value}" constant="true" ${more}/>`,
];
const varying = (id, value) => [
  'Parameters',
  `<parameter id="${id}" ${value === undefined ? '' : `value="${value}"`} constant="false"/>`,
];
const assigned = (id, text) => ['Rules', `<assignmentRule variable="${id}">${math(text)}</assignmentRule>`];
const rate = (id, text) => ['Rules', `<rateRule variable="${id}">${math(text)}</rateRule>`];
const algebraic = (text) => ['Rules', `<algebraicRule>${math(text)}</algebraicRule>`];
const initial = (id, text) => [
  'InitialAssignments',
  `<initialAssignment symbol="${id}">${math(text)}</initialAssignment>`,
];
const lambda = (id, text) => [
  'FunctionDefinitions',
  `<functionDefinition id="${id}">${math(`(lambda ${text})`)}</functionDefinition>`,
];

function reaction(id, from, to, law, { locals = '', more = '', product = 'stoichiometry="1"' } = {}) {
  const side = (list, name, rest) =>
    name ? `<listOf${list}><speciesReference species="${name}" ${rest}/></listOf${list}>` : '';
  const kinetics = `<kineticLaw>${math(law)}<listOfLocalParameters>${locals}</listOfLocalParameters></kineticLaw>`;
  const sides = side('Reactants', from, 'stoichiometry="1"') + side('Products', to, product);
  return ['Reactions', `<reaction id="${id}" ${more}>${sides}${kinetics}</reaction>`];
}

/** The first part is on line 2, and each further one on the next. */
function read(parts, { root = '', model = '', level = 3 } = {}) {
  const lists = parts.map(([list, xml]) => (list ? `<listOf${list}>${xml}</listOf${list}>` : xml));
  return parseSbml(`<sbml level="${level}" version="2" ${root}><model ${model}>\n${lists.join('\n')}</model></sbml>`);
}

const inspect = (...given) => inspectModel(read(...given));

describe('MathML', () => {
  test.each([
    ['(plus)', 0],
    ['(times)', 1],
    ['(minus 5 (minus x 1))', 4],
    ['(divide 8 (times x 4))', 1],
    ['(power -2 x)', 4],
    ['(minus (power x 2))', -4],
    ['(power (power x 3) 2)', 64],
    ['(root (degree 3) (times 4 x))', 2],
    ['(log (logbase x) 32)', 5],
    ['(log 1000)', 3],
    ['(factorial (plus x 10))', 479001600],
    ['(quotient -7 x)', -3],
    ['(rem -7 x)', -1],
    ['(rem 7 (minus x))', 1],
    ['(max 1 x -3)', 2],
    ['(plus (and) (or) (xor) (lt x) (eq))', 3],
    ['(and x)', 1],
    ['(xor x #true 3)', 1],
    ['(lt 1 x 2)', 0],
    ['(geq 3 x 2)', 1],
    ['(eq (lt 1 x) #true)', 1],
    ['(implies x #false)', 0],
    ['(piecewise (piece 1 (gt x 3)) (piece 5 (gt x 1)) (piece 6 #true) (otherwise 7))', 5],
    ['(piecewise (piece 1 (gt x 3)))', Number.NaN],
    ['(minus #infinity)', -Infinity],
    ['(plus (sec x) (csch x) (coth x))', 1 / Math.cos(2) + 1 / Math.sinh(2) + 1 / Math.tanh(2)],
    ['(plus (arcsec x) (arccoth x))', Math.PI / 3 + Math.log(3) / 2],
    ['(divide x <cn type="rational">1<sep/>4</cn>)', 8],
    ['(semantics <cn type="e-notation"> 1.5 <sep/> -2 </cn>)', 0.015],
    ['(divide @avogadro 1e23)', 6.02214179],
  ])('%s is %d', (text, expected) => {
    const { y } = inspect([constant('x', 2), varying('y'), assigned('y', text)]).aux;
    if (Number.isFinite(expected)) expect(y).toBeCloseTo(expected, 12);
    else expect(y).toBe(expected);
  });

  test('a function may take the rate of its argument', () => {
    const growth = lambda('growth', '(bvar u) (divide (@rateOf u) u)');
    const { aux } = inspect([growth, varying('x', 2), rate('x', '6'), varying('y'), assigned('y', '(!growth x)')]);
    expect(aux.y).toBe(3);
  });

  test('ids that formulas use for other things keep their meaning', () => {
    const ids = ['t', 'pi', 'time', 'exp', '__proto__', 'constructor'];
    const { aux, parameters } = inspect([
      ...ids.map((id, k) => constant(id, 10 ** k)),
      lambda('sin', '(bvar t) (plus t @time (sin 0))'),
      lambda('none', '(exp 0)'),
      varying('y'),
      assigned('y', `(plus ${ids.join(' ')} #pi (!sin 0.5) (!none))`),
    ]);
    expect(aux.y).toBeCloseTo(111112.5 + Math.PI, 9);
    expect(Object.keys(parameters)).toEqual(['t_', ...ids.slice(1)]);
  });
});

describe('reactions', () => {
  const cells = [compartment('cell', 2), compartment('store', 0.5)];
  const pools = [species('a', 'cell', 'initialAmount="6"'), species('b', 'store', 'initialConcentration="1"')];

  test('change amounts, by stoichiometry and conversion factor', () => {
    const locals = '<localParameter id="k" value="5"/>';
    const { variables, rhs, aux, parameters } = inspect(
      [
        ...cells,
        ...pools,
        constant('k', 100),
        constant('r_k', 7),
        constant('factor', 10),
        reaction('r', 'a', 'b', '(times k a)', { locals, product: 'id="count" constant="false"' }),
        assigned('count', '(plus b 1)'),
      ],
      { model: 'conversionFactor="factor"' },
    );
    expect(variables).toEqual({ a: 3, b: 1 });
    expect(parameters).toMatchObject({ k: 100, r_k: 7, r_k_: 5 });
    expect(aux).toEqual({ r: 15, count: 2 });
    expect(rhs).toEqual({ a: -75, b: 600 });
  });

  test('leave a boundary species a parameter, which is also an output', () => {
    const source = species('s', 'cell', 'initialAmount="8" boundaryCondition="true"');
    const { parameters, aux, rhs } = inspect([...cells, source, pools[1], reaction('r', 's', 'b', 's')]);
    expect([parameters.s, aux.s, rhs]).toEqual([4, 4, { b: 8 }]);
  });

  test('in a growing compartment, the amounts are held and the concentrations are diluted', () => {
    const { variables, aux } = inspect([
      compartment('cell', 2, 'constant="false"'),
      species('a', 'cell', 'initialConcentration="3"'),
      species('c', 'cell', 'initialConcentration="5" constant="true"'),
      rate('cell', '4'),
      reaction('r', '', 'a', '1'),
      ...['a', 'c'].flatMap((id) => [varying(`d${id}`), assigned(`d${id}`, `(@rateOf ${id})`)]),
    ]);
    expect(variables).toEqual({ cell: 2, a_amount: 6 });
    expect(aux).toEqual({ a: 3, c: 5, r: 1, da: (1 - 3 * 4) / 2, dc: -10 });
  });

  test('conserve the amount of a moiety while a compartment is varied', () => {
    const model = read([...cells, ...pools, reaction('r', 'a', 'b', '(times cell (minus a b))')]);
    expect(inspectModel(model).conserved.map(({ text }) => text)).toEqual(['a + 0.25*b = 3.25']);
    const system = buildSystem(model, ['store']);
    expect(system.dimension).toBe(1);
    const state = new Float64Array(2);
    system.fullState(Float64Array.of(0.7, 3), state);
    expect(2 * state[0] + 3 * state[1]).toBeCloseTo(6.5, 13);
  });
});

describe('the start', () => {
  const model = read([
    compartment('cell', 2),
    species('a', 'cell', ''),
    species('b', 'cell', 'initialAmount="6"'),
    ...['k', 'double', 'first'].map((id) => constant(id, 1)),
    initial('first', '(plus a b)'),
    initial('a', '(times 5 double)'),
    initial('double', '(times 2 k)'),
    reaction('r', 'a', 'b', '(times double a)'),
  ]);
  const startOf = (values) => {
    const { variables, parameters, aux } = inspectModel(withValues(model, values));
    return [variables.a, variables.b, parameters.first, aux.double];
  };

  test('follows from initial assignments in any order', () => expect(startOf({})).toEqual([10, 3, 13, 2]));

  test('follows what is set, unless it is given too', () => {
    expect(startOf({ set: { k: 2, cell: 3 } })).toEqual([20, 2, 22, 4]);
    expect(startOf({ set: { k: 2 }, init: { a: 1 } })).toEqual([1, 3, 4, 4]);
    expect(withValues(withValues(model, { init: { a: 1 } }), { set: { k: 2 } }).variables.a).toBe(1);
    expect(() => startOf({ set: { cell: 0 } })).toThrow('"b" would start at Infinity');
    expect(() => startOf({ set: { double: 1 } })).toThrow('it is computed as 2*k');
  });

  test('algebraic rules are matched to their unknowns, which initial assignments may use', () => {
    const { variables, parameters } = inspect([
      ...['x', 'y'].map((id) => varying(id)),
      constant('sum', 0),
      initial('sum', '(plus x y)'),
      algebraic('(minus x (times 2 y))'),
      algebraic('(minus x 6)'),
    ]);
    expect([variables, parameters]).toEqual([{ x: 6, y: 3 }, { sum: 9 }]);
  });

  test('an algebraic rule that leaves a choice says so', () => {
    expect(read([varying('x', 1), varying('y', 2), algebraic('(minus x y)')]).warnings).toEqual([
      expect.stringContaining('taken to determine "x", but could as well determine "y"'),
    ]);
  });

  test('an initial assignment in the time is the history of a delay', () => {
    const { rhs } = inspect([varying('x'), initial('x', '(times 3 @time)'), rate('x', '(@delay x 2)')]);
    expect(rhs.x).toBe(-6);
  });
});

test('names, notes and units describe the model', () => {
  const unit = (id, more) => `<unitDefinition id="${id}"><listOfUnits><unit ${more}/></listOfUnits></unitDefinition>`;
  const model = read(
    [
      ['', '<notes><body><p>Ca<sup>2+</sup> leaks</p><p>out.</p></body></notes>'],
      ['UnitDefinitions', unit('substance', 'kind="mole" scale="-6"') + unit('time', 'kind="second" multiplier="60"')],
      compartment('cell', 1),
      species('s1', 'cell', 'name="calcium" initialConcentration="1"'),
      reaction('r', 's1', '', 's1', { more: 'name="leak"' }),
    ],
    { level: 2, model: 'name="A cell"' },
  );
  expect(model).toMatchObject({
    description: 'A cell; Ca2+ leaks out.',
    descriptions: { s1: 'calcium', r: 'rate of leak' },
    labels: { s1: 'calcium' },
    units: { t: 'min', s1: 'µmol/L', r: 'µmol/min' },
  });
});

test.each([
  [[constant('k', 1), constant('k', 2)], /Line 3, in <parameter id="k">: .* line 2 has this id/],
  [[varying('rate', 1), rate('rate', 'rote')], /Line 3, in <ci>: Unknown id "rote". Did you mean "rate"/],
  [[species('s', 'cell', '')], /Line 2, in <species id="s">: Unknown id "cell"/],
  [[varying('x'), rate('x', '1')], /Line 2, in <parameter id="x">: It has no value/],
  [[varying('x'), assigned('x', '(plus x 1)')], /Line 3, .* in terms of itself/],
  [[varying('x'), rate('x', '1'), initial('x', '(plus x 1)')], /Line 4, .* depends on itself/],
  [[constant('k', 1), rate('k', '1')], /Line 3, in <rateRule>: "k" is declared constant on line 2/],
  [[constant('k', 1), algebraic('k')], /Line 3, in <algebraicRule>: The model is overdetermined/],
  [[varying('x'), assigned('x', '(divide 1)')], /Line 3, in <divide>: It takes 2 arguments, not 1/],
  [[varying('x'), lambda('f', '(bvar u) (!f u)'), assigned('x', '(!f 1)')], /Line 3, .* in terms of itself/],
  [[varying('x'), assigned('x', `${'(lt 0 '.repeat(60)}1${' 2)'.repeat(60)}`)], /Line 3, .* too long/],
  [[reaction('r', '', '', '1', { more: 'fast="true"' })], /Line 2, in <reaction id="r">: Fast reactions/],
  [[['', '<q:list xmlns:q="http://www.sbml.org/sbml/level3/version1/qual/version1"/>']], /Line 2, .* package "qual"/],
])('fault %# is refused with its place', (parts, message) => {
  expect(() => read(parts)).toThrow(message);
});

test('an algebraic rule does not determine what it takes rateOf of', () => {
  expect(read([varying('x', 1), varying('p', 1), algebraic('(minus (@rateOf x) p)')]).algebraic).toEqual(['p']);
});

test('a model with no rates conserves nothing, and an id that is reserved is renamed with a warning', () => {
  const { conserved, parameters, warnings } = inspect([constant('t', 1), constant('__seed', 2)]);
  expect({ conserved, parameters }).toEqual({ conserved: [], parameters: { t_: 1, __seed_: 2 } });
  expect(warnings).toContainEqual(expect.stringContaining('It is called "t_" here'));
});

test('a required package is refused, and layout and constraints are not', () => {
  const root = (name, isRequired) =>
    `xmlns:p="http://www.sbml.org/sbml/level3/version1/${name}/version1" p:required="${isRequired}"`;
  expect(() => read([], { root: root('comp', true) })).toThrow('package "comp"');
  const { warnings } = read(
    [
      ['', '<p:listOfLayouts/>'],
      ['Constraints', '<constraint/>'],
    ],
    { root: root('layout', false) },
  );
  expect(warnings).toEqual([expect.stringContaining('Constraints are ignored')]);
});
