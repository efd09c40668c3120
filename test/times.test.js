// The parser of dates and times, against Date.
import { expect, it } from 'vitest';
import { dayOf, TimeParser } from '../src/formats/cells/times.js';

function millisecondsOf(text, order = 'dmy') {
  const parser = new TimeParser(order);
  if (!parser.parseText(text)) return NaN;
  return 1000 * (86_400 * dayOf(parser.date, order) + parser.seconds) + parser.nanoseconds / 1e6;
}

it('agrees with Date over six centuries', () => {
  for (let time = Date.UTC(1800, 0); time < Date.UTC(2400, 0); time += 9_876_543_211) {
    const date = new Date(time);
    const whole = 1000 * Math.floor(time / 1000);
    expect(millisecondsOf(date.toISOString())).toBe(time);
    expect(millisecondsOf(date.toUTCString())).toBe(whole);
    expect(millisecondsOf(date.toLocaleString('en-US', { timeZone: 'UTC' }), 'mdy')).toBe(whole);
  }
}, 20_000);

it.each([
  '2024-05-01 21:30',
  '2024-05-01T23:30:00+02:00',
  '2024-05-01 16:00:00.000 -0530',
  '2024/05/01 21:30:00+00',
  '2024-05-01 21:30:00 +0000 UTC',
  '2024:05:01 21:30:00',
  '2024.05.01 21:30:00,0',
  '20240501T213000Z',
  '20240501213000',
  '1.5.24 21.30',
  '01-05-2024 9:30 p.m.',
  '01-MAY-24 09.30.00.000000 PM',
  '01MAY2024 21:30:00',
  'May 1st, 2024 at 9:30pm',
  '21:30 1/5/2024',
  'Wed May  1 21:30:00 UTC 2024',
  'Wed May 01 2024 23:30:00 GMT+0200 (Central European Summer Time)',
])('reads %s', (text) => expect(millisecondsOf(text)).toBe(Date.UTC(2024, 4, 1, 21, 30)));

it.each(['', 'NA', '17', '2023-02-29', '2024-05-01 25:00', '9:60', '13:00 PM', '12:30.5', '-1:00', '2024-05', '9:00 CEST'])(
  'refuses "%s"',
  (text) => expect(millisecondsOf(text)).toBeNaN(),
);
