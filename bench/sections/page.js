import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { hasBrowser, launchBrowser } from '../../test/support/tools.js';
import { csvFile, duration, folder, judged, MAIN, sized, table, timeCommand } from '../harness.js';

/** Runs in the page: moves the slider, and waits for the frame after the new colours are painted. */
function timeStep(value) {
  const { document, MutationObserver, requestAnimationFrame } = globalThis;
  return new Promise((resolve) => {
    const start = performance.now();
    new MutationObserver(() =>
      requestAnimationFrame(() => setTimeout(() => resolve((performance.now() - start) / 1000))),
    ).observe(document.getElementById('rule'), { childList: true });
    Object.assign(document.getElementById('slider'), { value }).dispatchEvent(new Event('input'));
  });
}

export default async function page() {
  if (!hasBrowser()) return;
  const row = table(
    'A slider step on a page of 100,000 sites, in headless Chromium (target: within 200 ms)',
    'Input',
    'Median of 12 steps',
    'Slowest',
  );
  const browser = await launchBrowser();
  for (const [family, ...flags] of [['uniform-20', '--range', '0.5'], ['towns', '--range', '0.5'], ['mixed']]) {
    const path = join(folder, 'page.html');
    timeCommand(process.execPath, [MAIN, 'draw', csvFile(family, sized(1e5)), ...flags, '--out', path], { runs: 1 });
    const tab = await browser.newPage({ viewport: { width: 1280, height: 800 } });
    await tab.goto(pathToFileURL(path).href);
    const times = [];
    for (let step = 1; step <= 12; step++) {
      await tab.waitForSelector('body[aria-busy=false]');
      await tab.waitForTimeout(200);
      times.push(await tab.evaluate(timeStep, -step));
    }
    times.sort((a, b) => a - b);
    row(`\`${family}\``, judged(`slider step, ${family}`, 1000 * times[6], { most: 200 }, ' ms'), duration(times[11]));
    await tab.close();
  }
  await browser.close();
}
