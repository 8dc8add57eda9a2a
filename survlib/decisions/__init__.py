"""Loss functions, and the decision that makes each smallest under a posterior.

A posterior is a ``bayes.Posterior`` or any frozen continuous SciPy distribution. A
predictive distribution serves as well, and the decision is then a prediction.

Example:
    >>> from scipy import stats
    >>> posterior = stats.gamma(5, scale=1 / 10)
    >>> round(Quadratic().bayes_rule(posterior), 4)
    0.5
    >>> round(Absolute(under=9).bayes_rule(posterior), 4)
    0.7994
"""

from ._linex import Linex
from ._loss import Loss
from ._rate_losses import Entropy, Hellinger
from ._simple_losses import Absolute, Huber, Quadratic, ZeroOne

__all__ = [
    "Absolute",
    "Entropy",
    "Hellinger",
    "Huber",
    "Linex",
    "Loss",
    "Quadratic",
    "ZeroOne",
]
