"""The web application. Django is not imported here, so that `fmeaweb rank` starts without it."""

import os

# The matrices are small, and numpy's idle threads would spin on the cores that serve requests.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
