import numpy as np
import pytest
import qutip
from helpers import assert_close, assert_modes_solve, ohmic, random_hermitian, random_state, rotate

import mpemba_lib as ml


def redfield(H, couplings, temperature, slopes):
    def noise(slope):
        def power(w):
            return slope * (temperature if abs(w) < 1e-9 else w / -np.expm1(-w / temperature))

        return power

    # QuTiP scales its secular cutoff by the smallest non-zero gap, so equal levels must be equal.
    energies, vectors = np.linalg.eigh(H.full())
    U, levels = (qutip.Qobj(x, dims=H.dims) for x in (vectors, np.diag(energies.round(11))))
    a_ops = [(rotate(U.dag(), a), noise(s)) for a, s in zip(couplings, slopes, strict=True)]
    tensor = qutip.bloch_redfield_tensor(levels, a_ops, sec_cutoff=1e-6, fock_basis=True)
    return qutip.to_super(U) * tensor * qutip.to_super(U.dag())


V = qutip.Qobj(np.linalg.qr(random_hermitian(5, 9).full().real)[0])
REAL = qutip.Qobj(random_hermitian(5, 3).full().real)
SYSTEMS = {
    "generic": (random_hermitian(4, 0), [random_hermitian(4, 1), random_hermitian(4, 2)]),
    "degenerate gaps": (qutip.num(6), [qutip.position(6)]),
    "degenerate levels": (rotate(V, qutip.qdiags([0, 1, 1, 2, 2], 0)), [REAL]),
    "chain": (ml.models.ising_chain(3, 0.5), ml.models.on_each_site(qutip.sigmaz(), 3)),
    "critical chain": (ml.models.ising_chain(4, 1), ml.models.on_each_site(qutip.sigmaz(), 4)),
    "no gaps": (0 * qutip.sigmaz(), [qutip.sigmax(), qutip.sigmay()]),
}


@pytest.mark.parametrize("temperature", [0.2, 2])
@pytest.mark.parametrize("name", SYSTEMS)
def test_equals_the_secular_redfield_tensor(name, temperature):
    H, couplings = SYSTEMS[name]
    slopes = 0.1 * (1 + np.arange(len(couplings)))
    gen = ml.SecularGenerator(
        H, couplings, temperature, [lambda w, s=s: s * w for s in slopes], weak_limit=True
    )
    expected = redfield(H, couplings, temperature, slopes)
    assert_close(gen.liouvillian(), expected, 1e-9)
    assert_modes_solve(gen, gen.spectrum(), 1e-8)
    rho = qutip.Qobj(random_state(H.shape[0], 0).full(), dims=H.dims)
    assert_close(gen.evolve(rho, [1.5]).states[0], (1.5 * expected).expm()(rho), 1e-9)


def test_a_complex_coupling_between_degenerate_levels():
    """QuTiP 5.3's Redfield tensor conjugates such a coupling, so build the jump operators."""
    energies, A = np.array([0, 1, 1, 2, 2]), random_hermitian(5, 3).full()
    U, gaps = (1j * random_hermitian(5, 9)).expm(), energies - energies[:, None]
    H = rotate(U, qutip.qdiags(energies, 0))
    rates = {w: 0.3 * (w / -np.expm1(-w / 2) if w else 2) for w in range(-2, 3)}
    jumps = [rotate(U, qutip.Qobj(np.sqrt(rate) * A * (gaps == w))) for w, rate in rates.items()]
    gen = ml.SecularGenerator(H, [rotate(U, qutip.Qobj(A))], 2, ohmic, weak_limit=True)
    assert_close(gen.liouvillian(), qutip.liouvillian(H, jumps))
    assert_modes_solve(gen, gen.spectrum())


@pytest.mark.parametrize("power, dephasing", [(1, 2 * 0.7), (3, 0)])
def test_the_rate_at_zero_frequency_is_the_limit(power, dephasing):
    gen = ml.SecularGenerator(
        ml.models.qubit(1),
        [qutip.sigmax(), qutip.sigmaz()],
        0.7,
        lambda w: w**power,
        weak_limit=True,
    )
    rates = -gen.spectrum().eigenvalues
    assert rates[rates.imag != 0][0].real == pytest.approx(0.5 / np.tanh(0.5 / 0.7) + dephasing)


def test_a_diverging_rate_at_zero_frequency_is_refused():
    with pytest.raises(ValueError, match="spectral_density.*diverges"):
        ml.SecularGenerator(
            ml.models.qubit(1), [qutip.sigmax() + qutip.sigmaz()], 1, np.sqrt, weak_limit=True
        )


def test_a_symmetry_is_reported():
    baths = ml.models.on_each_site(qutip.sigmax(), 3)
    with pytest.raises(ValueError, match="more than one steady state.*symmetry"):
        ml.SecularGenerator(ml.models.ising_chain(3, 0.5), baths, 1, ohmic, weak_limit=True)


def test_single_precision_keeps_equal_gaps_equal():
    H = np.diag(0.7 * np.arange(6))
    double, single = (
        ml.SecularGenerator(
            H.astype(kind), [qutip.position(6)], 1, lambda w: w, weak_limit=True
        ).liouvillian()
        for kind in ("f8", "f4")
    )
    assert_close(single, double, 1e-5)


def test_a_constant_in_a_coupling_does_nothing():
    plain, shifted = (
        ml.SecularGenerator(
            qutip.sigmaz(), [qutip.sigmax() + shift], 1, lambda w: 0.1, weak_limit=True
        )
        for shift in (0, 1)
    )
    assert_close(shifted.liouvillian(), plain.liouvillian())
