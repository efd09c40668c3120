// Times components against sites and against density. With --plot, it also redraws docs/scaling.svg.
import { writeFileSync } from 'node:fs';
import { MUTED, SvgPen } from '../../dist/draw/pen.js';
import { count, duration, here, ours, peer, sized, table } from '../harness.js';

const RIVALS = [
  { name: 'diskgraph', colour: '#0072b2', time: (input) => ours('components', input) },
  { name: 'kdbush', colour: '#009e73', time: (input) => ours('kdbushComponents', input, { patience: 2 }) },
  { name: 'SciPy', colour: '#d55e00', time: (input) => peer('scipy_components', input, { patience: 2 }) },
];

export default function plot() {
  const panels = [
    {
      title: 'Sites, at a mean degree of 20',
      values: [1e3, 1e4, 1e5, 1e6].map(sized),
      input: (n) => ({ family: 'uniform-20', n }),
    },
    {
      title: `Mean degree, at ${count(sized(1e5))} sites`,
      values: [20, 200, 2000],
      input: (degree) => ({ family: `uniform-${degree}`, n: sized(1e5) }),
    },
  ];
  const pen = new SvgPen();
  pen.text(16, 28, 'Time for components from columns, index included (both axes are logarithmic)', {
    size: 15,
    bold: true,
  });
  panels.forEach(({ title, values, input }, panel) => {
    const row = table('Components against scale', title, ...RIVALS.map(({ name }) => name));
    const times = values.map((value) => RIVALS.map(({ time }) => time(input(value))?.seconds));
    values.forEach((value, i) => row(count(value), ...times[i].map((seconds) => (seconds ? duration(seconds) : '–'))));

    const left = 70 + 430 * panel;
    const x = (i) => left + 10 + (280 * i) / (values.length - 1);
    const y = (seconds) => 140 - 45 * Math.log10(seconds);
    for (let power = -4; power <= 2; power++) {
      pen.path(
        { stroke: '#e3e3e3' },
        (trace) => (trace.moveTo(left, y(10 ** power)), trace.lineTo(left + 300, y(10 ** power))),
      );
      pen.text(left - 8, y(10 ** power) + 4, duration(Number(`1e${power}`)), {
        size: 11,
        anchor: 'end',
        colour: MUTED,
      });
    }
    values.forEach((value, i) => pen.text(x(i), 340, count(value), { size: 11, anchor: 'middle', colour: MUTED }));
    pen.text(left + 150, 362, title, { anchor: 'middle' });
    let below = Infinity;
    RIVALS.forEach(({ name, colour }, rival) => {
      const points = times.flatMap((some, i) => (some[rival] ? [[x(i), y(some[rival])]] : []));
      if (points.length === 0) return;
      pen.path({ stroke: colour, width: 2 }, (trace) =>
        points.forEach((point, i) => (i === 0 ? trace.moveTo(...point) : trace.lineTo(...point))),
      );
      pen.dots(Float64Array.from(points.flat()), 3.5, colour);
      pen.text(left + 306, (below = Math.min(below - 14, points.at(-1)[1] + 4)), name, {
        size: 12,
        colour,
        bold: true,
      });
    });
  });
  if (process.argv.includes('--plot'))
    writeFileSync(here('../docs/scaling.svg'), pen.document(880, 380, 'Time for components'));
}
