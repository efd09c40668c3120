// Lints all Python and checks the package's types. Then builds the wheel, installs it outside the checkout, and tests it there.
// Arguments go to pytest: npm run check:python -- -k wheel
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { PYTHON } from './python.js';

const folder = mkdtempSync(join(tmpdir(), 'diskgraph-python-'));
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
// Neither language may find the checkout's modules.
const env = { ...process.env, PYTHONPATH: undefined, NODE_PATH: undefined, PYTHONDONTWRITEBYTECODE: '1' };

/** A failed check fails the script, but the others still run. */
function check(command, args, cwd) {
  console.log(`> ${command} ${args.join(' ')}`);
  const { status, error } = spawnSync(command, args, { stdio: 'inherit', cwd, env });
  if (error) console.error(error.message);
  if (status !== 0) process.exitCode = 1;
  return status === 0;
}

const run = (...step) => check(...step) || process.exit(1);

check(PYTHON, ['-m', 'flake8']);
check(PYTHON, ['-m', 'mypy', 'diskgraph'], 'python');
run(process.execPath, ['scripts/build-wheel.js']);

// The environment borrows pip, pytest and the scientific packages from the system.
run(PYTHON, ['-m', 'venv', '--system-site-packages', '--without-pip', join(folder, 'venv')]);
const installed = join(folder, 'venv', process.platform === 'win32' ? 'Scripts' : 'bin', 'python');
const wheel = resolve('python/dist', readdirSync('python/dist')[0]);
run(installed, ['-m', 'pip', 'install', '--quiet', '--no-index', '--disable-pip-version-check', wheel], folder);
run(installed, ['-c', 'import diskgraph, sys; assert diskgraph.__file__.startswith(sys.prefix), diskgraph'], folder);
run(installed, ['-m', 'pytest', resolve('python/tests'), ...process.argv.slice(2)], folder);
