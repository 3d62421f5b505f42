"""Small models with structure, and the states that people start from."""

import numpy as np
import qutip as qt
import scipy.linalg as la


def decades(rng, low, high):
    """Return a number spread evenly in its logarithm; every third time, a round one."""
    exponent = rng.uniform(low, high)
    return 10.0 ** (np.round(exponent) if rng.random() < 1 / 3 else exponent)


def damping(op, rate, photons):
    return [np.sqrt(rate * (1 + photons)) * op, np.sqrt(rate * photons) * op.dag()]


def occupation(rng):
    return rng.choice([0, 0.01, 0.1, 0.75, 2])


def on_sites(op, sites):
    return [qt.expand_operator(op, [2] * sites, site) for site in range(sites)]


def cavity(rng):
    """A conserved number or parity, and fast rotation."""
    cutoff = int(rng.integers(2, 5))
    a = qt.destroy(cutoff) & qt.qeye(2)
    s = qt.qeye(cutoff) & qt.destroy(2)
    w = rng.choice([1, 2 * np.pi, 50])
    g = decades(rng, -1.5, 0)
    H = w * a.dag() * a + (w + rng.choice([0, 0, 0.3])) * s.dag() * s
    H += g * (a.dag() * s + s.dag() * a + rng.choice([0, 0, 0, 1]) * (a * s + a.dag() * s.dag()))
    atom = damping(s, decades(rng, -2, 0), rng.choice([0, 0.2]))
    return H, damping(a, decades(rng, -2, 0), occupation(rng)) + atom


def chain_hamiltonian(rng):
    sites = int(rng.integers(2, 4))
    X, Y, Z = (on_sites(op, sites) for op in (qt.sigmax(), qt.sigmay(), qt.sigmaz()))
    hop, zz = [(1, 0), (1, 1), (1, 0.5), (0, -1)][rng.integers(4)]
    H = sum(
        hop * (X[j] * X[j + 1] + Y[j] * Y[j + 1]) + zz * Z[j] * Z[j + 1] for j in range(sites - 1)
    )
    fields = rng.choice([0, 0.5, 1, 10]) + rng.choice([0, 0, 0.4]) * rng.normal(size=sites)
    return H + sum(h * op for h, op in zip(fields, Z if hop else X, strict=True))


def chain(rng):
    """Degeneracy, and baths on every site or at the ends."""
    H = chain_hamiltonian(rng)
    sites = len(H.dims[0])
    rate = decades(rng, -2, 0.5)
    photons = occupation(rng)
    lower = on_sites(qt.sigmam(), sites)
    if rng.random() < 0.5:
        jumps = [c for op in lower for c in damping(op, rate, photons)]
    else:
        jumps = damping(lower[0], rate, photons) + damping(lower[-1].dag(), rate, occupation(rng))
    return H, jumps + [rng.choice([0, 0, 0.3]) * z for z in on_sites(qt.sigmaz(), sites)]


def driven_atom(rng):
    """Two to four levels in a V or a ladder, with dark states and exceptional points."""
    size = int(rng.integers(2, 5))
    ladder = rng.random() < 0.5
    H = qt.qzero(size)
    jumps = []
    for j in range(1, size):
        down = qt.projection(size, j - 1 if ladder else 0, j)
        rate = decades(rng, -3, 0.5)
        drive = rng.choice([0, rate / 4, decades(rng, -1.5, 0.5), decades(rng, -1.5, 0.5)])
        H += drive / 2 * (down + down.dag()) + rng.choice([0, 0, 0.7]) * down.dag() * down
        jumps += damping(down, rate, rng.choice([0, 0, 0.1]))
    return H, jumps


def oscillator(rng):
    """Equal gaps, and a steady state with many nearly empty levels."""
    a = qt.destroy(int(rng.integers(3, 9)))
    rate = decades(rng, -2, 0)
    H = rng.choice([0, 1, 2 * np.pi]) * a.dag() * a + rng.choice([0, 0, 0.3]) * (a + a.dag())
    H += rng.choice([0, 0, 0.2]) * a.dag() ** 2 * a**2
    return H, [*damping(a, rate, occupation(rng)), rng.choice([0, 0, 0.3]) * a * a]


def barriers(rng):
    """Classical hopping, with rates that lie decades apart."""
    size = int(rng.integers(3, 6))
    T = decades(rng, -1, 0)
    energies = rng.uniform(0, 0.7, size)
    tops = rng.uniform(0.4, 0.8, (size, size))
    return qt.Qobj(np.diag(energies)), [
        np.exp((energies[j] - tops[i, j] - tops[j, i]) / (2 * T)) * qt.projection(size, i, j)
        for i, j in np.argwhere(1 - np.eye(size)).tolist()
    ]


def cutoff(rng):
    """A linear oscillator, whose equal rates only the Fock cutoff splits."""
    a = qt.destroy(int(rng.integers(6, 12)))
    rate = decades(rng, -1, 0)
    H = rng.choice([0, 0.5]) * a.dag() * a + rng.choice([0.1, 0.3]) * 1j * (a.dag() - a)
    return rate * H, damping(a, rate, rng.choice([0.02, 0.1]))


def metastable(rng):
    """Two wells of two levels, perhaps driven or alike, with a leak that is decades slower."""
    rates = rng.uniform(0.3, 1, (4, 4))
    if rng.random() < 0.3:
        rates = np.tile(rates[:2, :2], (2, 2))
    rates *= np.where(np.kron(np.eye(2), np.ones((2, 2))), 1, decades(rng, -8, -4))
    H = qt.Qobj(np.diag([0, 1, 2.2, 3.7]))
    H += rng.choice([0, 0.4]) * (qt.projection(4, 0, 1) + qt.projection(4, 1, 0))
    moves = np.argwhere(1 - np.eye(4)).tolist()
    return H, [np.sqrt(rates[i, j]) * qt.projection(4, i, j) for i, j in moves]


def jumps_with_a_trace(rng):
    """The same dynamics as another model, written with shifted jump operators and another H."""
    H, jumps = [cavity, chain, driven_atom, oscillator][rng.integers(4)](rng)
    shift = jumps[0].norm("max") * rng.choice([1, 1j, 0.3 - 0.4j])
    H -= 0.5j * (np.conj(shift) * jumps[0] - shift * jumps[0].dag())
    return H, [jumps[0] + shift, *jumps[1:]]


def cold(rng):
    return rng.choice([0, 1e-5, 1e-3, 0.05, 0.5])


def collective_spin(rng):
    """Superradiant decay, whose rates come in pairs that nearly coalesce in a cold bath."""
    j = rng.integers(2, 8) / 2
    H = qt.jmat(j, "z") + rng.choice([0, 0, 0.5]) * qt.jmat(j, "x")
    return H, damping(qt.jmat(j, "-"), 1, cold(rng))


def cascade(rng):
    """A ladder with one rate on every rung, which has Jordan blocks in the cold."""
    size = int(rng.integers(3, 7))
    photons = cold(rng)
    steps = [qt.projection(size, n, n + 1) for n in range(size - 1)]
    return qt.num(size), [c for step in steps for c in damping(step, 1, photons)]


def lambda_atom(rng):
    """Two ground levels under one excited level, pumped into a nearly dark state."""
    first = qt.projection(3, 0, 2)
    second = qt.projection(3, 1, 2)
    ground = qt.projection(3, 1, 1)
    drive = rng.uniform(0.2, 2) * first + rng.choice([0, 1]) * second
    photons = cold(rng)
    jumps = damping(first, 1, photons) + damping(second, decades(rng, -1, 0.3), photons)
    return drive + drive.dag() + rng.choice([0, 0.7]) * ground, [*jumps, 0.2 * ground]


def maser(rng):
    """Three levels between a hot bath and a cold one, with or without a field."""
    field = rng.choice([0, decades(rng, -1, 0.3)]) * qt.projection(3, 0, 1)
    hot = damping(qt.projection(3, 0, 2), decades(rng, -1, 0.3), rng.uniform(0.2, 2))
    return field + field.dag(), hot + damping(qt.projection(3, 1, 2), 1, cold(rng))


def cycle(rng):
    """Hops one way round a ring, so that even the populations oscillate."""
    size = int(rng.integers(3, 6))
    rates = rng.uniform(0.2, 3, size) ** rng.choice([0, 1, 1])
    hops = [qt.projection(size, (n + 1) % size, n) for n in range(size)]
    return qt.qzero(size), [rate**0.5 * hop for rate, hop in zip(rates, hops, strict=True)]


LINDBLAD = [cavity, chain, driven_atom, oscillator, barriers]
LINDBLAD += [cutoff, metastable, jumps_with_a_trace]
LINDBLAD += [collective_spin, cascade, lambda_atom, maser, cycle]


def heat_bath(rng):
    """Return H, couplings and a temperature."""
    T = decades(rng, -1, 1)
    if rng.random() < 0.6:
        H = chain_hamiltonian(rng)
        axis = qt.sigmax() + rng.choice([0, 0.6]) * qt.sigmaz()
        return H, on_sites(axis, len(H.dims[0])), max(T, H.norm("max") / 30)
    a = qt.destroy(int(rng.integers(2, 8)))
    H = a.dag() * a + rng.choice([0, 0.13]) * a.dag() ** 2 * a**2
    return H, [a + a.dag()], T


def close_transitions(rng):
    """Return H, couplings and their temperatures, with gaps that differ by about the rates."""
    split = decades(rng, -3, -1)
    if rng.random() < 0.5:
        X, Z = on_sites(qt.sigmax(), 2), on_sites(qt.sigmaz(), 2)
        H = (Z[0] + (1 + split) * Z[1]) / 2 + rng.choice([0, split]) * X[0] * X[1]
        couplings = [X[0] + X[1], rng.choice([0.1, 1]) * X[0]]
    else:
        a = qt.destroy(int(rng.integers(3, 7)))
        H = a.dag() * a + split * a.dag() ** 2 * a**2
        couplings = [a + a.dag(), rng.choice([0.1, 1]) * a.dag() * a]
    T = decades(rng, -1, 0.7)
    return H, couplings, [[T, T], [T, T], [T, 2 * T], [0, 0]][rng.integers(4)]


def state(rng, H):
    """Return a density matrix."""
    size = len(H)
    kind = rng.integers(9)
    energies, levels = np.linalg.eigh(H)
    first, second = np.eye(size)[rng.permutation(size)[:2]]
    if kind == 0:
        weights = np.exp((energies[0] - energies) / decades(rng, -1, 1))
        return (levels * weights / weights.sum()) @ levels.conj().T
    if kind == 1:
        share = rng.choice([1, 0.5, 1e-3])
        return share * np.eye(size) / size + (1 - share) * np.diag(first)
    lower = np.diag(np.sqrt(np.arange(1, size)), 1)
    ket = [
        first,
        first,
        levels[:, 0],
        levels @ first,
        first + rng.choice([1, 1j, 0.01]) * second,
        la.expm(rng.uniform(0.2, 1.5) * (lower.T - lower))[:, 0],  # a coherent state
        rng.normal(size=(size, 2)) @ [1, 1j],
    ][kind - 2]
    return np.outer(ket, ket.conj()) / np.vdot(ket, ket).real
