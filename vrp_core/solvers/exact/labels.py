"""The search for routes: paths grow from both ends, until `joins` puts them together.

A label is a path from the depot, summed up by its reduced cost, what it has used, and two sets of
bits. Its `memory` has the stops that it may not visit next: those that it has visited, and that
are neighbours of every stop since (the ng-routes of Baldacci, Mingozzi and Roberti 2011). Its `odd`
bits are the subset rows whose penalty falls due at the next member. A label is dropped if another
at its vertex is as good in every way.

Each kernel does about `steps` of work and can then be called again, so Python keeps the clock.
"""

from typing import NamedTuple

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros

from vrp_core.solvers.exact.rows import Penalties
from vrp_core.solvers.kernel.compiled import Array, lean_kernel, unsigned
from vrp_core.solvers.kernel.references import called, inlined, reference

BUCKETS = 256  # into which the first resource is cut
WORDS = 4  # of subset rows
DONE, PAUSED, FULL = range(3)
MADE, WAITING, SPARE, KEPT, WORK = range(5)  # places in a tally


class Graph(NamedTuple):
    """One base at one set of prices, in one direction. All limits include their slack."""

    price: Array
    heads: Array  # for each tail, the first `degree` are its arcs
    degree: Array
    use: Array
    earliest: Array
    latest: Array
    horizon: Array
    buckets_per_unit: float  # of the first resource
    turns_per_unit: float  # labels are extended turn by turn, and the cheapest first
    neighbours: Array  # of each vertex, itself first
    bit: Array  # [vertex, neighbour]: its bit in a memory there, or 0
    penalties: Penalties


class Paths(NamedTuple):
    cost: Array
    used: Array
    odd: Array
    vertex: Array
    parent: Array


class Ranking(NamedTuple):
    """Labels by vertex and then by cost, with copies of what a scan needs."""

    label: Array
    cost: Array
    memory: Array
    first: Array  # for each vertex, where its labels start
    end: Array


class Labels(NamedTuple):
    paths: Paths
    memory: Array
    kept: Ranking  # all that were extended; `rank` puts them in order
    leading: Ranking  # those that may still beat a label to come
    heap: Array  # those that wait, by turn and then by cost
    heap_key: Array
    spare: Array  # the places of those that were dropped
    bar: Array  # for each vertex, the cost at which any label is beaten, whatever its bits,
    bar_used: Array  # if it has used this much
    rival: Array  # for each arc, the label that last beat an extension along it
    hopeful: Array  # by vertex and bucket: the cheapest label, though it may still wait
    cheapest: Array  # by vertex and bucket: the least cost of a label that is kept there
    arriving: Array  # the same, of any extension to there and before its penalties
    tally: Array


def new_paths(room: int, resources: int = 3) -> Paths:
    links = (np.empty(room, np.uint32) for _ in range(2))
    return Paths(np.empty(room), np.empty((room, resources)), np.empty((room, WORDS), int), *links)


def new_labels(vertices: int, room: int, room_to_lead: int) -> Labels:
    def ranking(size: int, each: int) -> Ranking:
        first = np.arange(vertices + 1) * each
        copies = np.empty(size, np.uint32), np.empty(size), np.empty(size, np.int32)
        return Ranking(*copies, first, first[:-1].copy())

    return Labels(
        paths=new_paths(room),
        memory=np.empty(room, np.int32),
        kept=ranking(room, 0),
        leading=ranking(vertices * room_to_lead, room_to_lead),
        heap=np.empty(room, np.uint32),
        heap_key=np.empty(room),
        spare=np.empty(room, np.uint32),
        bar=np.empty(vertices),
        bar_used=np.zeros((vertices, 3)),
        rival=np.empty((vertices, vertices), np.int32),
        hopeful=np.empty((vertices, BUCKETS), np.int32),
        cheapest=np.empty((vertices, BUCKETS)),
        arriving=np.empty((vertices, BUCKETS)),
        tally=np.zeros(5, int),
    )


def start_afresh(labels: Labels) -> None:
    """With one label, which waits at the depot."""
    for part in (*labels.paths, labels.memory, labels.heap, labels.heap_key):
        part[0] = 0
    labels.leading.end[:], labels.tally[:] = labels.leading.first[:-1], 0
    labels.rival[:] = labels.hopeful[:] = -1
    labels.cheapest[:] = labels.arriving[:] = labels.bar[:] = np.inf
    labels.tally[[MADE, WAITING]] = 1


@lean_kernel
def grow(
    whole_graph: Graph, all_labels: Labels, until: float, beam: int, most: Array, steps: int
) -> int:
    """Extend labels as far as `until` of the first resource.

    None is kept that has `beam` cheaper ones at its vertex, or that costs more than
    `most[vertex, bucket of what is left]`, unless that table is empty.
    """
    graph, labels = reference(whole_graph), reference(all_labels)
    paths, tally = labels.paths, labels.tally
    pause = tally[WORK] + steps
    while tally[WAITING]:
        if tally[WORK] > pause:
            return PAUSED
        label = unsigned(_pop(labels))
        tail = paths.vertex[label]
        if _beaten_by(graph, labels, label, beam) >= 0:
            slot = bucket(graph, paths.used[label, 0])
            if labels.hopeful[tail, slot] == label:
                labels.hopeful[tail, slot] = -1
            labels.spare[tally[SPARE]] = label
            tally[SPARE] += 1
            continue
        if labels.leading.end[tail] == labels.leading.first[tail + 1]:
            return FULL
        if tally[MADE] + graph.degree[tail] >= len(paths.cost):
            return FULL
        _keep(graph, labels, label, beam)
        tally[WORK] += graph.degree[tail]
        cost = paths.cost[label]
        for arc in range(graph.degree[tail]):
            head = graph.heads[tail, arc]
            if cost + graph.price[tail, head] >= labels.bar[head] and _barred(
                graph, labels, label, head
            ):
                continue
            if head and not labels.memory[label] & graph.bit[tail, head]:
                _offer(graph, labels, label, head, until, beam, most)
    return DONE


@inlined
def _barred(graph: Graph, labels: Labels, label: int, head: int) -> bool:
    label, head = unsigned(label), unsigned(head)
    tail, used, barred = labels.paths.vertex[label], labels.paths.used, True
    for r in range(len(graph.horizon)):
        barred &= used[label, r] + graph.use[tail, head, r] >= labels.bar_used[head, r]
    return barred


@called
def _offer(
    graph: Graph, labels: Labels, label: int, head: int, until: float, beam: int, most: Array
) -> None:
    label, head = unsigned(label), unsigned(head)
    paths, tally, tail = labels.paths, labels.tally, labels.paths.vertex[label]
    new = labels.spare[tally[SPARE] - 1] if tally[SPARE] else unsigned(tally[MADE])
    tally[WORK] += 8
    if not travel(graph, paths, label, head, new):
        return
    used = paths.used[new, 0]
    slot = bucket(graph, used)
    labels.arriving[head, slot] = min(labels.arriving[head, slot], paths.cost[new])
    if used > until:
        return
    arrive(graph, paths, label, head, new)
    if len(most) and paths.cost[new] > most[head, bucket(graph, graph.horizon[0] - used)]:
        return
    labels.memory[new] = remembered(graph, labels.memory[label], tail, head) | 1
    rival = labels.rival[tail, head]
    if rival >= 0 and _beats(graph, labels, rival, new, 0):
        return
    waiting = labels.hopeful[head, slot]
    if waiting >= 0 and _beats(graph, labels, waiting, new, 0):
        return
    rival = _beaten_by(graph, labels, new, beam)
    if rival >= 0:
        labels.rival[tail, head] = rival
        return
    if tally[SPARE]:
        tally[SPARE] -= 1
    else:
        tally[MADE] += 1
    if waiting < 0 or paths.cost[new] < paths.cost[waiting]:
        labels.hopeful[head, slot] = new
    _push(labels, new, int(used * graph.turns_per_unit) * 1e7 + paths.cost[new])


@inlined
def bucket(graph: Graph, used: float) -> int:
    return unsigned(min(max(used * graph.buckets_per_unit, 0.0), BUCKETS - 1.0))


@inlined
def travel(graph: Graph, paths: Paths, path: int, head: int, new: int) -> bool:
    """Make `new` the path driven on to `head`, if it gets there within its limits."""
    path, head, new = unsigned(path), unsigned(head), unsigned(new)
    tail = paths.vertex[path]
    for r in range(len(graph.horizon)):
        used = max(paths.used[path, r] + graph.use[tail, head, r], graph.earliest[head, r])
        if used > graph.latest[head, r]:
            return False
        paths.used[new, r] = used
    paths.cost[new] = paths.cost[path] + graph.price[tail, head]
    return True


@inlined
def arrive(graph: Graph, paths: Paths, path: int, head: int, new: int) -> None:
    penalties, path, head, new = graph.penalties, unsigned(path), unsigned(head), unsigned(new)
    paths.vertex[new], paths.parent[new] = head, path
    for word in range(penalties.members.shape[1]):
        odd = paths.odd[path, word] & penalties.memory[head, word]
        paths.cost[new] += due(penalties, word, odd & penalties.members[head, word])
        paths.odd[new, word] = odd ^ penalties.members[head, word]


@inlined
def due(penalties: Penalties, word: int, bits: int) -> float:
    total = 0.0
    while bits:
        total += penalties.amount[unsigned(64 * word + trailing_zeros(bits))]
        bits &= bits - 1
    return total


@inlined
def remembered(graph: Graph, memory: int, tail: int, head: int) -> int:
    """A memory at `tail`, as far as `head` has bits for it."""
    kept, tail, head = 0, unsigned(tail), unsigned(head)
    while memory:
        kept |= graph.bit[head, graph.neighbours[tail, unsigned(trailing_zeros(memory))]]
        memory &= memory - 1
    return kept


@inlined
def _beats(graph: Graph, labels: Labels, one: int, other: int, first_resource: int) -> bool:
    paths, one, other = labels.paths, unsigned(one), unsigned(other)
    lead = paths.cost[other] - paths.cost[one]
    if lead < 0 or labels.memory[one] & ~labels.memory[other]:
        return False
    for r in range(first_resource, len(graph.horizon)):
        if paths.used[one, r] > paths.used[other, r]:
            return False
    for word in range(graph.penalties.members.shape[1]):
        lead -= due(graph.penalties, word, paths.odd[one, word] & ~paths.odd[other, word])
        if lead < 0:
            return False
    return True


@called
def _beaten_by(graph: Graph, labels: Labels, label: int, beam: int) -> int:
    """A kept label that makes this one needless, or -1."""
    leading, vertex, cost = labels.leading, labels.paths.vertex[label], labels.paths.cost[label]
    first, free = leading.first[vertex], ~labels.memory[label]
    place, found = first, -1
    while found < 0 and place < leading.end[vertex] and leading.cost[unsigned(place)] <= cost:
        if place - first + 1 >= beam:
            found = leading.label[place]
        elif not leading.memory[unsigned(place)] & free:
            labels.tally[WORK] += 4
            if _beats(graph, labels, leading.label[place], label, 0):
                found = leading.label[place]
        place += 1
    labels.tally[WORK] += place - first
    return found


@inlined
def _lead(graph: Graph, labels: Labels, label: int) -> None:
    """Later labels have used more, so one that this beats in all else will not be needed again."""
    leading, vertex, cost = labels.leading, labels.paths.vertex[label], labels.paths.cost[label]
    place, end, memory = leading.first[vertex], leading.end[vertex], labels.memory[label]
    while place < end and leading.cost[unsigned(place)] < cost:
        place += 1
    labels.tally[WORK] += 2 * (end - place)
    held = unsigned(label), cost, memory
    for rank in range(place, end):
        at, to = unsigned(rank), unsigned(place)
        other = leading.label[at], leading.cost[at], leading.memory[at]
        if memory & ~other[2] or not _beats(graph, labels, label, other[0], 1):
            leading.label[to], leading.cost[to], leading.memory[to] = held
            held, place = other, place + 1
    leading.label[place], leading.cost[place], leading.memory[place] = held
    leading.end[vertex] = place + 1


@inlined
def _keep(graph: Graph, labels: Labels, label: int, beam: int) -> None:
    paths, leading = labels.paths, labels.leading
    vertex, cost = paths.vertex[label], paths.cost[label]
    labels.kept.label[labels.tally[KEPT]] = label
    labels.tally[KEPT] += 1
    _lead(graph, labels, label)
    slot = bucket(graph, paths.used[label, 0])
    labels.cheapest[vertex, slot] = min(labels.cheapest[vertex, slot], cost)

    bar = cost if labels.memory[label] == 1 else np.inf
    for word in range(graph.penalties.members.shape[1]):
        bar += due(graph.penalties, word, paths.odd[label, word])
    if leading.end[vertex] - leading.first[vertex] >= beam:
        leading.end[vertex] = leading.first[vertex] + beam
        bar = min(bar, leading.cost[leading.end[vertex] - 1])
    if bar < labels.bar[vertex]:
        labels.bar[vertex] = bar
        for r in range(len(graph.horizon)):
            labels.bar_used[vertex, r] = paths.used[label, r]


@inlined
def _push(labels: Labels, label: int, key: float) -> None:
    place = unsigned(labels.tally[WAITING])
    labels.tally[WAITING] += 1
    while place and labels.heap_key[unsigned((place - 1) >> 1)] > key:
        above = unsigned((place - 1) >> 1)
        labels.heap[place], labels.heap_key[place] = labels.heap[above], labels.heap_key[above]
        place = above
    labels.heap[place], labels.heap_key[place] = label, key


@inlined
def _pop(labels: Labels) -> int:
    heap, keys, first = labels.heap, labels.heap_key, labels.heap[0]
    labels.tally[WAITING] -= 1
    labels.tally[WORK] += 50
    last, place = unsigned(labels.tally[WAITING]), unsigned(0)
    while 2 * place + 1 < last:
        left, right = unsigned(2 * place + 1), unsigned(2 * place + 2)
        below = right if keys[right] < keys[left] else left
        if keys[below] >= keys[last]:
            break
        heap[place], keys[place] = heap[below], keys[below]
        place = below
    heap[place], keys[place] = heap[last], keys[last]
    return int(first)


def rank(labels: Labels) -> None:
    """Once labels are grown, put them in order, and make each table's bucket cover those before."""
    paths, kept, count = labels.paths, labels.kept, labels.tally[KEPT]
    ranked = kept.label[:count][np.argsort(paths.cost[kept.label[:count]], kind="stable")]
    ranked = ranked[np.argsort(paths.vertex[ranked].astype(np.int16), kind="stable")]
    kept.label[:count], kept.cost[:count] = ranked, paths.cost[ranked]
    kept.memory[:count] = labels.memory[ranked]
    kept.end[:] = np.bincount(paths.vertex[ranked], minlength=len(kept.end)).cumsum()
    kept.first[1:] = kept.end
    for table in labels.cheapest, labels.arriving:
        np.minimum.accumulate(table, axis=1, out=table)


def trace(paths: Paths, ends: Array) -> Array:
    """A row for each of those paths: its stops from the last to the first, and then zeros."""
    columns = [paths.vertex[ends]]
    while ends.any():
        ends = paths.parent[ends]
        columns.append(paths.vertex[ends])
    return np.array(columns, np.int16).T
