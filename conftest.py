"""Set-up shared by the tests and the examples in docstrings."""

from collections.abc import Iterator

import matplotlib
import matplotlib.pyplot as plt
import pytest
import qutip
from kernel_environment import prepare_environment, private_connection

import mpemba_lib

matplotlib.use("Agg")
collect_ignore_glob = ["chapters/*.py"]  # so that `pytest --nbval chapters` takes the notebooks


@pytest.hookimpl(tryfirst=True)
def pytest_configure(config: pytest.Config) -> None:
    """Give workers and kernels the environment of a build."""
    prepare_environment()
    if config.getoption("nbval", False):
        config.option.nbval_current_env = not config.option.nbval_kernel_name
        if config.getoption("dist", "no") != "no":
            config.option.dist = "loadfile"  # the cells of a notebook share one kernel
        _connect_nbval_privately()


def _connect_nbval_privately() -> None:
    """Replace nbval's kernel manager, for which it has no option."""
    from nbval import kernel  # here, because the library's tests also run without nbval

    manager = kernel.KernelManager
    kernel.KernelManager = lambda **options: manager(**options, **private_connection())


@pytest.fixture(autouse=True)
def _examples(doctest_namespace: dict[str, object]) -> Iterator[None]:
    doctest_namespace.update(ml=mpemba_lib, qutip=qutip)
    yield
    plt.close("all")
