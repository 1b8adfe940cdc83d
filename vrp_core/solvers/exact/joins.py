"""Routes from a forward and a backward label that meet across an arc in the middle."""

from typing import NamedTuple

from vrp_core.solvers.exact.labels import WORK, Graph, Labels, Paths, bucket, due, remembered
from vrp_core.solvers.kernel.compiled import Array, lean_kernel, unsigned
from vrp_core.solvers.kernel.references import called, inlined, reference


class Joins(NamedTuple):
    """For each arc, the best route that was found across it."""

    cost: Array
    front: Array
    back: Array


@lean_kernel
def join(
    whole_graph: Graph,
    fronts: Labels,
    backs: Labels,
    joins: Joins,
    middle: float,
    ceiling: float,
    any_will_do: bool,
    first_tail: int,
    steps: int,
) -> int:
    """Find routes below `ceiling` across the arcs that pass `middle`, and return the next tail.

    With `any_will_do`, each arc that has such a route gets one. Otherwise the best from each tail
    is sure to be found, and so is the best on each arc from the depot.
    """
    graph, front, back = reference(whole_graph), reference(fronts), reference(backs)
    paths, pause = front.paths, back.tally[WORK] + steps
    for tail in range(first_tail, len(graph.degree)):
        if back.tally[WORK] > pause:
            return tail
        wanted = ceiling
        for place in range(front.kept.first[tail], front.kept.end[tail]):
            label = front.kept.label[place]
            back.tally[WORK] += graph.degree[tail]
            for arc in range(graph.degree[tail]):
                head = graph.heads[tail, arc]
                if any_will_do and joins.front[tail, head] >= 0:
                    continue
                used = paths.used[label, 0] + graph.use[tail, head, 0]
                if head and max(used, graph.earliest[head, 0]) <= middle:
                    continue
                below = min(wanted, joins.cost[tail, head])
                if not may_end(graph, paths, label, back, head, below):
                    continue
                barred = remembered(graph, front.memory[label], tail, head)
                cost, end = best_end(graph, paths, label, back, head, barred, below, any_will_do)
                if end >= 0:
                    joins.cost[tail, head] = cost
                    joins.front[tail, head], joins.back[tail, head] = label, end
                    if tail and not any_will_do:
                        wanted = min(wanted, cost / 2)
    return len(graph.degree)


@inlined
def may_end(graph: Graph, paths: Paths, path: int, back: Labels, head: int, below: float) -> bool:
    path, head = unsigned(path), unsigned(head)
    so_far = paths.cost[path] + graph.price[paths.vertex[path], head]
    return bool(so_far + _least_end(graph, paths, path, back, head) < below)


@inlined
def _least_end(graph: Graph, paths: Paths, path: int, back: Labels, head: int) -> float:
    """No cheaper label at `head` has enough of the first resource left."""
    path, head = unsigned(path), unsigned(head)
    left = graph.horizon[0] - paths.used[path, 0] - graph.use[paths.vertex[path], head, 0]
    return float(back.cheapest[head, bucket(graph, left)])


@called
def best_end(
    graph: Graph,
    paths: Paths,
    path: int,
    back: Labels,
    head: int,
    barred: int,
    below: float,
    any_will_do: bool,
) -> tuple[float, int]:
    """The cheapest route that a backward label at `head` makes of the path, and that label."""
    path, head = unsigned(path), unsigned(head)
    tail, ends, found = paths.vertex[path], back.paths, -1
    so_far, kept = paths.cost[path] + graph.price[tail, head], back.kept
    least, first, place = (
        _least_end(graph, paths, path, back, head),
        kept.first[head],
        kept.end[head],
    )
    while first < place:
        halfway = (first + place) >> 1
        if kept.cost[halfway] < least:
            first = halfway + 1
        else:
            place = halfway
    while place < kept.end[head] and so_far + kept.cost[unsigned(place)] < below:
        place += 1
        if kept.memory[unsigned(place - 1)] & barred:
            continue
        end, fits = kept.label[unsigned(place - 1)], True
        for r in range(len(graph.horizon)):
            used = paths.used[path, r] + graph.use[tail, head, r] + ends.used[end, r]
            fits &= used <= graph.horizon[r]
        if not fits:
            continue
        cost = so_far + ends.cost[end]
        for word in range(graph.penalties.members.shape[1]):
            cost += due(graph.penalties, word, paths.odd[path, word] & ends.odd[end, word])
        if cost < below:
            below, found = cost, end
            if any_will_do:
                break
    back.tally[WORK] += 10 + 2 * (place - first)
    return below, found
