"""The whole job as a SciPy user would write it: components.py FILE RANGE."""
import sys

import numpy as np
from scipy.sparse.csgraph import connected_components

from peers import matrix_of, pairs_of

points = np.loadtxt(sys.argv[1], delimiter=",", skiprows=1, usecols=(1, 2))
print(connected_components(matrix_of(pairs_of(points, float(sys.argv[2])), len(points)), directed=False)[0])
