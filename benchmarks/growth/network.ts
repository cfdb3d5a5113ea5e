// An SBML file of any size. One enzyme passes a substance around a ring, and each
// step uses up a fuel that all share. Beside the ring, each of many pairs has a conserved total.

const math = (content: string): string => `<math xmlns="http://www.w3.org/1998/Math/MathML">${content}</math>`;
const references = (ids: readonly string[]): string =>
  ids.map((id) => `<speciesReference species="${id}" stoichiometry="1" constant="true"/>`).join('');

function species(id: string, concentration: number): string {
  return `<species id="${id}" name="form ${id}" compartment="cell" initialConcentration="${concentration}"
    hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false">
    <annotation><source xmlns="urn:example" entry="${id}"/></annotation></species>`;
}

function reaction(id: string, from: readonly string[], to: readonly string[], k: number = 1): string {
  const rate = `<apply><ci>firstOrder</ci><ci>k</ci><ci>${from[0]}</ci></apply>`;
  return `<reaction id="${id}" reversible="false">
    <listOfReactants>${references(from)}</listOfReactants><listOfProducts>${references(to)}</listOfProducts>
    <kineticLaw>${math(`<apply><times/><ci>cell</ci><ci>enzyme</ci>${rate}</apply>`)}
    <listOfLocalParameters><localParameter id="k" value="${k}"/></listOfLocalParameters></kineticLaw></reaction>`;
}

/** Half of the `size` species are the ring S0, S1, ..., and the others are pairs, in each of which A turns into B. */
export function network(size: number): string {
  const ring = Array.from({ length: size / 2 }, (_, i) => i);
  const pairs = ring.slice(0, size / 4);
  const firstOrder = '<bvar><ci>a</ci></bvar><bvar><ci>b</ci></bvar><apply><times/><ci>a</ci><ci>b</ci></apply>';
  return `<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2"><model id="network">
    <listOfFunctionDefinitions>
    <functionDefinition id="firstOrder">${math(`<lambda>${firstOrder}</lambda>`)}</functionDefinition>
    </listOfFunctionDefinitions>
    <listOfCompartments><compartment id="cell" size="2" spatialDimensions="3" constant="true"/></listOfCompartments>
    <listOfSpecies>${species('fuel', 10)}
    ${ring.map((i) => species(`S${i}`, i === 0 ? 1 : 0)).join('\n')}
    ${pairs.map((i) => species(`A${i}`, 1) + species(`B${i}`, 0)).join('\n')}
    </listOfSpecies>
    <listOfParameters><parameter id="enzyme" value="1" constant="true"/></listOfParameters>
    <listOfReactions>
    ${ring.map((i) => reaction(`step${i}`, [`S${i}`, 'fuel'], [`S${(i + 1) % ring.length}`], 1 + Math.sin(i) ** 2)).join('\n')}
    ${pairs.map((i) => reaction(`turn${i}`, [`A${i}`], [`B${i}`], 1 + i / size)).join('\n')}
    </listOfReactions></model></sbml>`;
}

/** The rates of some concentrations at the start. */
export const FIRST_RATES: Readonly<Record<string, number>> = { S0: -1, S1: 1, B0: 1, fuel: -1 };
