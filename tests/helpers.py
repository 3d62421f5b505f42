"""Random inputs for the tests, and excerpts of the book."""

import re
from pathlib import Path

import numpy as np
import qutip

import mpemba_lib as ml

ROOT = Path(__file__).resolve().parents[1]


def random_hermitian(size, seed):
    rng = np.random.default_rng(seed)
    a = rng.normal(size=(size, size)) + 1j * rng.normal(size=(size, size))
    return qutip.Qobj((a + a.conj().T) / 2)


def random_state(size, seed, rank=None):
    rng = np.random.default_rng(1000 + seed)
    a = rng.normal(size=(size, rank or size, 2)) @ [1, 1j]
    rho = a @ a.conj().T
    return qutip.Qobj(rho / rho.trace().real)


def ohmic(w):
    return 0.3 * w


def random_generator(kind, size, seed):
    """Return a generator with a complex Hamiltonian, and that Hamiltonian."""
    H = random_hermitian(size, seed)
    a, b = random_hermitian(size, seed + 100), random_hermitian(size, seed + 200)
    if kind == "lindblad":
        return ml.LindbladGenerator(H, [0.3 * (a + 1j * b), 0.2 * b]), H
    if kind == "secular":
        return ml.SecularGenerator(H, [a, b], 1.3, ohmic, weak_limit=True), H
    return ml.DaviesGenerator(H, 1.3, kind, gamma=0.7, dephasing=0.2), H


def atom_in_cavity(cutoff, photons):
    """Return H and the jump operators of a two-level atom in a leaky cavity."""
    a, s = qutip.destroy(cutoff) & qutip.qeye(2), qutip.qeye(cutoff) & qutip.destroy(2)
    H = 2 * np.pi * (a.dag() * a + s.dag() * s + 0.05 * (a.dag() * s + s.dag() * a))
    rates = 0.005 * (1 + photons), 0.005 * photons, 0.05
    return H, [np.sqrt(rate) * op for rate, op in zip(rates, (a, a.dag(), s), strict=True)]


def ladder(up, down):
    """Return the rates along a line, from column to row, given those of each link."""
    return np.diag(up, -1) + np.diag(down, 1)


def hopping(rates, kets):
    """Return the generator of incoherent hops between the rows of ``kets``."""
    jumps = [rates[i][j] ** 0.5 * np.outer(kets[i], kets[j]) for i, j in np.argwhere(rates)]
    return ml.LindbladGenerator(0 * kets, jumps)


KINDS = ["fermi", "bose", "secular", "lindblad"]


def rotate(unitary, rho):
    return unitary * rho * unitary.dag()


def inverted(rho, H):
    return rho.transform(ml.inverting_unitary(rho, H))


def assert_close(actual, expected, atol=1e-11):
    a, b = (x.full() if isinstance(x, qutip.Qobj) else x for x in (actual, expected))
    np.testing.assert_allclose(a, b, rtol=0, atol=atol)


def assert_modes_solve(gen, modes, atol=1e-9):
    """Check biorthonormality, the norms, and both eigenvalue equations."""
    matrix = gen.liouvillian().full()
    left = np.array([modes.left(k).full().ravel() for k in range(len(modes))])
    right = np.array([modes.right(k).full().T.ravel() for k in range(len(modes))])
    assert_close(left @ right.T, np.eye(len(modes)), atol)
    assert_close(np.linalg.norm(left[1:], axis=1), 1)
    assert_close(left @ matrix, modes.eigenvalues[:, None] * left, atol)
    assert_close(right @ matrix.T, modes.eigenvalues[:, None] * right, atol)
    for k in np.flatnonzero(modes.eigenvalues.imag == 0):
        assert_close(modes.left(k), modes.left(k).dag())


def code_blocks(markdown, language):
    return re.findall(rf"^```{language}\n(.*?)^```", markdown, re.DOTALL | re.MULTILINE)


def tagged(chapter, tag):
    """Return the code of a chapter's cells that have this tag."""
    import jupytext  # here, because the library's own tests run without it

    cells = jupytext.read(chapter).cells
    return "\n".join(cell.source for cell in cells if tag in cell.metadata.get("tags", []))
