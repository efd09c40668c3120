// The Python that builds, tests and benchmarks use. Debian's packages are for /usr/bin/python3, whatever comes first on the PATH.
import { existsSync } from 'node:fs';

export const PYTHON = process.env.PYTHON ?? (existsSync('/usr/bin/python3') ? '/usr/bin/python3' : 'python3');
