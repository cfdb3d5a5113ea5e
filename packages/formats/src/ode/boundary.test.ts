import { boundarySystem } from '@bautin/equations';
import { describe, expect, it } from 'vitest';
import { parseOde } from './parse-ode.ts';

const file = (...lines) => parseOde(['par k=2', "u'=I", "I'=-k*u", 'flux=k*I', ...lines].join('\n'), { file: 'a.ode' });

describe('bdry lines', () => {
  it('are read under each keyword, in any case, on the interval of t0 and total', () => {
    expect(file("b U - i'", "bndry k'*FLUX'^2^3", '@ t0=1, total=2').boundary).toEqual({
      conditions: ["u - I'", "k*(flux'^2)^3"],
      interval: [1, 3],
    });
  });

  it('are expanded as arrays', () => {
    expect(parseOde("x[1..2]'=1\nbdry x[1..2]'-[j]").boundary.conditions).toEqual(["x1' - 1", "x2' - 2"]);
  });

  it.each([
    ["bdry w'", /a.ode, line 5, column 6: Unknown name "w"/],
    ['bdry u=0', /a.ode, line 5, column 7/],
    ['bdry sum(0,1)of(u)', /cannot hold a sum/],
  ])('that are faulty fail only the boundary-value problem: %s', (line, message) => {
    const model = file(line, 'bdry u');
    expect(model.equations).toEqual(file().equations);
    expect(() => boundarySystem(model, [])).toThrow(message);
  });
});
