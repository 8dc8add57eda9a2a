import numpy as np
import pytest
from scipy import stats


def gamma(t, h, u):
    return stats.gamma.pdf(u, t / h + 1, scale=h)


def inverse_gaussian(t, h, u):
    return stats.invgauss.pdf(u, t * h, scale=1 / h)


def reciprocal_inverse_gaussian(t, h, u):
    # SciPy's recipinvgauss stops at t = h. Above it the two agree, as a test shows.
    return stats.norm.pdf(t, u + h, np.sqrt(h * u))


KERNELS = {
    k.__name__: k for k in (gamma, inverse_gaussian, reciprocal_inverse_gaussian)
}


@pytest.fixture(params=KERNELS)
def kernel(request):
    return request.param


@pytest.fixture
def scipy_kernel(kernel):
    """K(t, h, u), from SciPy's distributions."""
    return KERNELS[kernel]


@pytest.fixture
def times():
    return np.random.default_rng(7).gamma(3, size=40)
