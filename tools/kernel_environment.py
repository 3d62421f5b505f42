"""The environment in which chapters run, for the build and for nbval alike."""

import atexit
import os
import shutil
import tempfile

BLAS_THREADS = "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"
LONGEST_FOLDER = 90  # bytes: the whole path of a socket file may have 103 on macOS


def prepare_environment() -> None:
    """Set up the environment that kernels inherit from this process."""
    os.environ.pop("MPLBACKEND", None)  # with another backend, a notebook shows no figures
    for name in BLAS_THREADS:  # on these small matrices, more threads only wait for each other
        os.environ.setdefault(name, "1")


def private_connection() -> dict[str, str]:
    """Return the options that connect one kernel by socket files, where the system allows it.

    By default Jupyter picks free ports, which another kernel can take before this one has started.
    """
    folder = tempfile.mkdtemp()
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    if os.name != "posix" or len(os.fsencode(folder)) > LONGEST_FOLDER:
        return {}
    return {"transport": "ipc", "ip": f"{folder}/kernel"}
