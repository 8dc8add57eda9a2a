"""Newton's method from many starting points at once, with no false success."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._core._numerics import Floats
from ._jets import hessian_columns

# Maps points, one to a row, to rows that hold a jet and then the magnitude of the
# function's terms, to which its rounding error is proportional. Where the function
# has no value, that is -inf.
Expand = Callable[[Floats], Floats]

_LONGEST_MOVE = 3.0
_FLAT = 1e-9  # a relative curvature below this is no peak
_SETTLED = 1e-12  # a relative gain below this ends the climb
_ITERATIONS = 80


class Climb(NamedTuple):
    """Where a climb ended. Only if ``at_peak`` is the point a strict maximum."""

    point: Floats
    value: float
    at_peak: bool
    gradient: Floats
    magnitude: float
    # From before the last move. It is NaN unless that was too slight to matter.
    hessian: Floats


class Geometry(NamedTuple):
    """Which coordinates are centres, and the power of the spread that each one logs.

    A log-concave likelihood is concave in centre / spread and 1 / spread, so steps
    that are straight in those do not leave its ridge.
    """

    centres: NDArray[np.bool_]
    spread_power: Floats

    def straighten(self, points: Floats, gradient: Floats, hessian: Floats) -> Floats:
        """Turn the Hessians into those for such steps. Returns each step's unit."""
        centres, power = self
        extra = (gradient * (centres + np.abs(power) / 2))[:, :, None] * power
        hessian += extra + extra.mT
        return np.asarray(np.exp(np.maximum(points @ power, 0)[:, None] * centres))

    def curved(self, step: Floats) -> Floats:
        """The move in the coordinates that such a step makes."""
        centres, power = self
        step = step / np.maximum(step @ power / 0.8, 1)[:, None]
        narrowing = 1 - (step @ power)[:, None]
        move = np.where(centres, step / narrowing, step)
        return np.where(power, -power * np.log(narrowing), move)


def _newton_step(
    gradient: Floats, hessian: Floats, units: Floats
) -> tuple[Floats, Floats, Floats]:
    """An uphill move, its expected gain, and the least downward curvature."""
    # Balancing the diagonal lets a narrow ridge be measured as well as a round hill.
    scale = np.maximum(np.abs(hessian.diagonal(0, 1, 2)), 1e-12)[:, :, None] ** -0.5
    curvature, axes = np.linalg.eigh(-hessian * scale * scale.mT)
    axes *= scale
    slope, squared_length = (gradient[:, None] @ axes)[:, 0], (axes * axes).sum(axis=1)
    reach = _LONGEST_MOVE / np.sqrt(((axes / units[:, :, None]) ** 2).sum(axis=1))
    steps = slope / np.maximum(np.abs(curvature), np.abs(slope) / reach + 1e-300)
    least = (curvature / squared_length).min(axis=1) * (curvature[:, 0] > 1e-15)
    return (axes @ steps[:, :, None])[:, :, 0], (slope * steps).sum(axis=1) / 2, least


def climb(
    expand: Expand,
    starts: Floats,
    free: NDArray[np.bool_],
    geometry: Geometry,
    rival: float | None = None,
) -> list[Climb]:
    """Go uphill from each row of ``starts``, in the ``free`` coordinates.

    With a ``rival``, a value to beat, a climb may stop early once what it can still
    gain is a small part of its distance below the rival or the highest climb.
    """
    points, jets, moving = starts.copy(), expand(starts), np.flatnonzero(free)
    slopes, crossed = 1 + moving, hessian_columns(free.size)[:, moving]
    needed = np.concatenate([[0], slopes, crossed[moving].ravel()])
    geometry = Geometry(geometry.centres[moving], geometry.spread_power[moving])
    at_peak = np.isfinite(jets[:, 0]) & (moving.size == 0)
    active = np.flatnonzero(np.isfinite(jets[:, needed].sum(axis=1)) & ~at_peak)
    length, last_least = np.ones(active.size), np.zeros(active.size)
    last_step, rose = np.zeros((active.size, moving.size)), np.zeros(active.size, bool)
    earlier, is_current = jets[:, 0].copy(), np.zeros(len(jets), bool)

    for iteration in range(1, _ITERATIONS if active.size else 0):
        jet, trial = jets[active], points[active]
        relative = jet / jet[:, -1:]
        gradient, hessian = relative[:, slopes], relative[:, crossed[moving]]
        units = geometry.straighten(trial[:, moving], gradient, hessian)
        step, gain, least = _newton_step(gradient, hessian, units)
        concave = least > _FLAT
        close = concave & (np.abs(step).max(axis=1) < 1e-3)
        # On a slope that levels off, the curvature fades along with the gain.
        done = close & (gain < _SETTLED) & (np.abs(last_least / least - 1) < 0.1) & rose
        stuck = ~close & (gain < np.where(concave, 1e-15, _SETTLED)) | (length < 1e-15)
        behind = 0.0 if rival is None else max(rival, jets[:, 0].max()) - jet[:, 0]
        done |= concave & (gain * jet[:, -1] < 1e-4 * behind)
        if iteration % 8 == 0:
            progress, earlier = jet[:, 0] - earlier[active], jets[:, 0].copy()
            stuck |= progress < 0.01 * behind + _SETTLED * jet[:, -1]
        # Steps that do not shrink are too cautious, as in an exponential tail.
        onward = ((step - 0.7 * last_step) * last_step).sum(axis=1) > 0
        length = np.where(rose, np.where(onward & ~done, 2 * length, 1.0), length)
        trial[:, moving] += geometry.curved(step * length[:, None])
        if (done | stuck).any():
            ended = active[done]
            at_peak[ended], points[ended] = True, trial[done]
            # On many terms a fresh jet is dear, and a seventh digit not worth it.
            is_slight = (gain < 1e-13) & (least > 1e-3) & (jet[:, -1] > 5000)
            is_current[ended] = is_slight[done]
            jets[ended, 0] += (gain * jet[:, -1])[done]
            # The slope in a held coordinate follows that last, unevaluated move.
            turn = jet[done][:, crossed] @ step[done, :, None]
            jets[ended, 1 : 1 + free.size] += turn[:, :, 0]
            kept = ~(done | stuck)
            active, trial, jet, step, least, length, close, gain = (
                x[kept] for x in (active, trial, jet, step, least, length, close, gain)
            )
            if not active.size:
                break
        reached = expand(trial)
        # Near a peak, rounding error can hide the gain of a good step.
        hidden = (close & (gain < 1e-8) & (length == 1)) * 1e-10 * jet[:, -1]
        is_smooth = np.isfinite(reached[:, needed].sum(axis=1))
        rose = is_smooth & (reached[:, 0] > jet[:, 0] - hidden)
        points[active[rose]], jets[active[rose]] = trial[rose], reached[rose]
        length = np.where(rose, length, np.minimum(length / 4, 1))
        last_step, last_least = step, least
    hessians = np.where(is_current, jets.T[hessian_columns(free.size)], np.nan).T
    parts = jets[:, 0], at_peak.tolist(), jets[:, 1 : 1 + free.size], jets[:, -1]
    return list(map(Climb, points, *parts, hessians))
