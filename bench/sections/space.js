import { duration, judged, ours, peer, sized, table } from '../harness.js';

/** Uniform sites of this mean degree, in each group. */
export function uniform(degree, dimensions, more = {}) {
  const n = sized(1e6);
  const volume = ((n / (more.groups ?? 1)) * (dimensions === 2 ? Math.PI : (4 * Math.PI) / 3)) / degree;
  return { family: `uniform-${degree}`, n, dimensions, side: volume ** (1 / dimensions), ...more };
}

export default function space() {
  const columns = ['Setting', 'Mean degree', 'diskgraph', 'Bytes a site', 'Compared with', 'Ratio', 'Target'];
  const row = table('Components of a million uniform sites in boxes, groups and space', ...columns);
  const report = (name, degree, mine, ...comparison) => {
    const memory = judged(`memory, ${name}, degree ${degree}`, mine.bytes / mine.sites, { most: 150 }, '');
    row(name, degree, duration(mine.seconds), memory, ...comparison);
  };

  for (const [name, degree, more, base, baseName, most] of [
    ['periodic square', 20, { periodic: true }, {}, 'the open plane', 1.5],
    ['100,000 groups', 4, { groups: sized(1e5) }, { groups: 1 }, 'one group', 1],
  ]) {
    const [mine, other] = [more, base].map((setting) => ours('components', uniform(degree, 2, setting), { runs: 15 }));
    const ratio = judged(name, mine.seconds / other.seconds, { most });
    report(name, degree, mine, `${baseName}, ${duration(other.seconds)}`, ratio, `at most ${most}×`);
  }

  for (const [degree, least] of [
    [20, 8],
    [200, 50],
  ]) {
    for (const periodic of [false, true]) {
      const [name, input] = [periodic ? 'periodic cube' : 'open cube', uniform(degree, 3, { periodic })];
      const [mine, theirs] = [ours('components', input), peer('scipy_components', input)];
      if (theirs && theirs.answer !== mine.answer)
        throw new Error(`${name}: we say ${mine.answer}, SciPy says ${theirs.answer}`);
      const ratio = theirs ? judged(`${name}, degree ${degree}`, theirs.seconds / mine.seconds, { least }) : '–';
      report(name, degree, mine, `SciPy, ${theirs ? duration(theirs.seconds) : '–'}`, ratio, `${least}×`);
    }
  }
}
