"""Log-space arithmetic for probabilities too close to 0 or 1 for plain floats."""

import numpy as np
from numpy.typing import NDArray
from scipy import special

Floats = NDArray[np.float64]

# exp(-NEGLIGIBLE) is lost when added to 1.
NEGLIGIBLE = 40.0


def log1mexp(x: Floats) -> Floats:
    """log(1 - exp(x)) for x <= 0."""
    return np.where(x > -np.log(2), np.log(-np.expm1(x)), np.log1p(-np.exp(x)))


def log_cdf_from_log_cumulative_hazard(w: Floats) -> Floats:
    """log(1 - exp(-exp(w))), also where exp(w) underflows."""
    return np.where(w < -NEGLIGIBLE, w, log1mexp(-np.exp(w)))


def log_minus_log(log_p: Floats, log_complement: Floats) -> Floats:
    """log(-log p), from log p and log(1 - p), also where p rounds to 1."""
    return np.where(log_complement < -NEGLIGIBLE, log_complement, np.log(-log_p))


def log_power(log_x: Floats, power: Floats) -> Floats:
    """log(x ** power), with 0 ** 0 = 1."""
    return np.where(power == 0, 0.0, power * log_x)


def log_gamma_kernel(k: Floats, log_x: Floats) -> Floats:
    """log(x^k exp(-x) / Gamma(k)), without the cancellation of large k."""
    plain: Floats = k * log_x - np.exp(log_x) - special.gammaln(k)
    if not np.any(k > 30):
        return plain
    u, r = log_x - np.log(k), 1 / k**2
    stirling = (1 / 12 - (1 / 360 - (1 / 1260 - r / 1680) * r) * r) / k
    large = k * (u - np.expm1(u)) + (np.log(k / (2 * np.pi)) / 2 - stirling)
    return np.where(k > 30, large, plain)


def in_upper_gamma_tail(k: Floats, x: Floats) -> NDArray[np.bool_]:
    far: NDArray[np.bool_] = x > k + 5 * np.sqrt(k) + 30
    return far


def _fraction_terms(k: Floats, x: Floats) -> range:
    """Last first. The more standard deviations x lies from k, the fewer are needed."""
    nearness = np.max(np.maximum(k, x) / (x - k) ** 2, initial=0)
    return range(int(np.fmin(8 + 400 * nearness, 60)), 0, -1)


def upper_gamma_fraction(k: Floats, x: Floats) -> Floats:
    """The kernel divided by Q(k, x), in the upper tail: Legendre's fraction."""
    tail, gap = np.zeros_like(x), x - k
    for j in _fraction_terms(k, x):
        tail = j * (k - j) / (gap + tail + (2 * j + 1))
    return gap + 1 + tail


def _lower_gamma_fraction(k: Floats, x: Floats) -> Floats:
    """The kernel divided by P(k, x), in the lower tail."""
    tail, gap = np.zeros_like(x), k - x
    for j in _fraction_terms(k, x):
        tail = j * x / (gap + tail + j)
    return gap + tail


def log_gamma_tails(k: Floats, log_x: Floats) -> tuple[Floats, Floats]:
    """log P(k, x) and log Q(k, x), the regularised incomplete gamma functions."""
    # Far into a tail, SciPy underflows, or at a large shape loses digits.
    x, is_large = np.exp(log_x), k > 100
    far_up = in_upper_gamma_tail(k, x) & (is_large | (x > 500))
    k, log_x, x = np.broadcast_arrays(k, log_x, x)
    # SciPy's lower function is the quicker, and as accurate while it is not near 1.
    p = special.gammainc(k, np.where(far_up, np.inf, x))
    log_p, log_q = np.asarray(np.log(p)), np.asarray(np.log1p(-p))
    high = (p > 0.99) & ~far_up
    q = special.gammaincc(k[high], x[high])
    log_p[high], log_q[high] = np.log1p(-q), np.log(q)
    for far, log_tail, log_rest, fraction in (
        (p < np.where(is_large, 1e-5, 1e-250), log_p, log_q, _lower_gamma_fraction),
        (far_up, log_q, log_p, upper_gamma_fraction),
    ):
        if far.any():
            kernel = log_gamma_kernel(k[far], log_x[far])
            log_tail[far] = kernel - np.log(fraction(k[far], x[far]))
            log_rest[far] = log1mexp(log_tail[far])
    return log_p, log_q
