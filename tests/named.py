"""Named physical systems that several test files use."""

import numpy as np
import qutip

import mpemba_lib as ml

KELVIN = 1.309e11  # in rad/s


def ohmic(eta):
    return lambda w: eta * w


def magnet(field, kelvin):
    """Return the arguments for a molecule of spin 10, with phonons. The field is in kelvin."""
    x, y, z = qutip.jmat(10)
    up = qutip.jmat(10, "+")
    H = KELVIN * (field * z - 0.55 * z**2 - 1.2e-3 * z**4 + 2e-5 * (up**4 + up.dag() ** 4))
    couplings = [x * z + z * x, y * z + z * y, x**2 - y**2]
    return H, couplings, KELVIN * kelvin, lambda w: 5 * (w / KELVIN) ** 3


def fluxonium(size):
    """E_J = 4 GHz and E_C = E_L = 1 GHz, at half flux, 25 mK and Q = 300,000. Times are in µs."""
    a = qutip.destroy(60)
    ghz = 2e3 * np.pi
    phase = 8**0.25 / 2**0.5 * (a + a.dag())
    energies, kets = np.linalg.eigh((8**0.5 * a.dag() * a + 4 * phase.cosm()).full())
    coupling = kets[:, :size].conj().T @ phase.full() @ kets[:, :size]
    H = np.diag(energies[:size] - energies[0]) * ghz
    return ml.SecularGenerator(H, [coupling], 0.520915 * ghz, lambda w: w**2 / (1.2e6 * ghz))


def drive(size, low):
    """Return the control that turns one level into the next, by an angle of pi."""
    return (qutip.projection(size, low, low + 1) + qutip.projection(size, low + 1, low)) / 2


def ket(*amplitudes):
    return qutip.Qobj(list(amplitudes)).unit()
