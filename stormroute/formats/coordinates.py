"""Coordinates for a network that has none, by classical scaling of its driving times.

Only some landmarks are scaled, and each node is placed by its distances to them (de Silva and
Tenenbaum's landmark scaling), so the work grows with the streets and not with the nodes squared.
"""

import numpy as np
from msgspec.structs import replace
from numpy.typing import NDArray

from solver.roads.graph import RoadGraph
from stormroute.scenario import AnyScenario, Node

_LANDMARKS = 50  # Nodes from which driving times are measured. More is truer, and slower.
_DIGITS = 6  # Significant digits of a coordinate.


def laid_out(scenario: AnyScenario, depot: str | None = None) -> tuple[Node, ...]:
    """Every node with an x and a y, in time units. Those cut off from the depot lie at 0, 0."""
    names, distances, landmarks = _landmark_distances(scenario, depot or scenario.fleet.depot)
    points = dict(zip(names, _scaled(distances, landmarks).tolist(), strict=True))
    ends = (end for street in scenario.streets for end in (street.origin, street.target))
    nodes = []
    for node in scenario.nodes or map(Node, dict.fromkeys(ends)):
        x, y = points.get(node.id, (0.0, 0.0))
        nodes.append(replace(node, x=x, y=y))
    return tuple(nodes)


def _landmark_distances(
    scenario: AnyScenario, depot: str
) -> tuple[list[str], NDArray[np.float64], list[int]]:
    """The depot's nodes, a row of distances for each landmark, and the landmarks' columns."""
    roads = RoadGraph.either_way(scenario.streets)
    names = list(roads.times_from(depot))
    nearest = np.full(len(names), np.inf)
    rows: list[list[float]] = []
    landmarks: list[int] = []
    while len(landmarks) < _LANDMARKS and nearest.max() > 0:
        # Each is as far as can be from the others, so that together they cover the network.
        landmarks.append(int(nearest.argmax()))
        times = roads.times_from(names[landmarks[-1]])
        rows.append([times[name] for name in names])
        nearest = np.minimum(nearest, rows[-1])
    return names, np.array(rows), landmarks


def _scaled(distances: NDArray[np.float64], landmarks: list[int]) -> NDArray[np.float64]:
    squares = distances**2
    among = squares[:, landmarks]
    means = among.mean(axis=1)
    values, vectors = np.linalg.eigh((means[:, None] + means - among - means.mean()) / 2)
    points = np.zeros((distances.shape[1], 2))
    for axis, (value, vector) in enumerate(zip(values[::-1][:2], vectors.T[::-1], strict=False)):
        # A chain of streets has one dimension, and the second is then rounding noise.
        if value > 1e-9 * values[-1]:
            # An eigenvector's sign is the library's choice, and a mirrored town is another run.
            sign = np.sign(vector[np.abs(vector) > 1e-6][0])
            points[:, axis] = sign * vector @ (means[:, None] - squares) / (2 * np.sqrt(value))
    size = np.abs(points).max() or 1.0
    return points.round(_DIGITS - int(np.ceil(np.log10(size)))) + 0.0
