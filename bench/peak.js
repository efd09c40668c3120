import { existsSync, readFileSync } from 'node:fs';

/** This process's peak resident memory. On Linux, getrusage would count the parent's at the fork too. */
export function peakBytes() {
  if (!existsSync('/proc/self/status')) return 1024 * process.resourceUsage().maxRSS;
  return 1024 * Number(/VmHWM:\s*(\d+)/.exec(readFileSync('/proc/self/status', 'utf8'))[1]);
}

// When this file is preloaded into a command, the command's peak goes to standard error.
if (process.env.REPORT_PEAK) process.on('exit', () => console.error(`peak ${peakBytes()}`));
