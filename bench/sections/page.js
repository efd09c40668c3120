import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { hasBrowser, launchBrowser } from '../../test/support/tools.js';
import { csvFile, duration, folder, judged, MAIN, sized, table, timeCommand } from '../harness.js';

/** Runs in the page: times the next event of a type, up to the frame after the new colours are painted. */
function watch(type) {
  const { document, MutationObserver, requestAnimationFrame } = globalThis;
  globalThis.timed = new Promise((resolve) => {
    let start;
    document.addEventListener(type, ({ timeStamp }) => (start = timeStamp), { capture: true, once: true });
    new MutationObserver((_, observer) => {
      observer.disconnect();
      requestAnimationFrame(() => setTimeout(() => resolve((performance.now() - start) / 1000)));
    }).observe(document.getElementById('rule'), { childList: true });
  });
}

/** The times of 12 steps, least first. */
async function timeSteps(tab, type, take) {
  const times = [];
  for (let step = 1; step <= 12; step++) {
    await tab.waitForSelector('body[aria-busy=false]');
    await tab.waitForTimeout(200);
    await tab.evaluate(watch, type);
    await take(step);
    times.push(await tab.evaluate(() => globalThis.timed));
  }
  return times.sort((a, b) => a - b);
}

export default async function page() {
  if (!hasBrowser()) return;
  const row = table(
    'A slider step and a dragged site on a page of 100,000 sites, in headless Chromium (target: within 200 ms)',
    'Input',
    'Step',
    'Median of 12 steps',
    'Slowest',
  );
  const browser = await launchBrowser();
  for (const [family, ...flags] of [['uniform-20', '--range', '0.5'], ['towns', '--range', '0.5'], ['mixed']]) {
    const path = join(folder, 'page.html');
    timeCommand(process.execPath, [MAIN, 'draw', csvFile(family, sized(1e5)), ...flags, '--out', path], { runs: 1 });
    const tab = await browser.newPage({ viewport: { width: 1280, height: 800 } });
    await tab.goto(pathToFileURL(path).href);
    const report = (what, times) =>
      row(
        `\`${family}\``,
        what,
        judged(`${what} step, ${family}`, 1000 * times[6], { most: 200 }, ' ms'),
        duration(times[11]),
      );
    report('slider', await timeSteps(tab, 'input', (step) => tab.fill('#slider', String(-step))));

    // A site is added, to have one at a known pixel, and dragged at the first range with all sites in view.
    await tab.fill('#slider', '0');
    await tab.click('#add');
    await tab.mouse.click(400, 300);
    await tab.waitForSelector('#change:not(:empty)');
    await tab.mouse.down();
    report('drag', await timeSteps(tab, 'pointermove', (step) => tab.mouse.move(400 + 8 * step, 300)));
    await tab.mouse.up();
    await tab.close();
  }
  await browser.close();
}
