"""Set-up shared by the tests and the examples in docstrings."""

from collections.abc import Iterator

import matplotlib
import matplotlib.pyplot as plt
import pytest
import qutip

import mpemba_lib

matplotlib.use("Agg")


@pytest.fixture(autouse=True)
def _examples(doctest_namespace: dict[str, object]) -> Iterator[None]:
    doctest_namespace.update(ml=mpemba_lib, qutip=qutip)
    yield
    plt.close("all")
