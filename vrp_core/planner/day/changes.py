"""What differs between two days' routes, in a dispatcher's terms."""

from typing import NamedTuple

from vrp_core.errors import counted
from vrp_core.planner.day.state import Day, stops_on


class Handover(NamedTuple):
    id: str
    before: str | None  # a vehicle, or None where the stop was on no route
    after: str | None


class Changes(NamedTuple):
    handovers: list[Handover]
    reordered: list[str]  # vehicles whose remaining stops come in another order
    untouched: list[str]

    def __str__(self) -> str:
        moved = sum(bool(each.before and each.after) for each in self.handovers)
        added = sum(not each.before for each in self.handovers)
        counts = (
            (moved, "stop", "changed vehicle"),
            (added, "stop", "added"),
            (len(self.handovers) - moved - added, "stop", "dropped"),
            (len(self.reordered), "route", "reordered"),
        )
        said = [f"{counted(count, noun)} {what}" for count, noun, what in counts if count]
        same = [f"{counted(len(self.untouched), 'route')} untouched"] * bool(self.untouched)
        return ", ".join(said + same) if said else "nothing changed"


def changes(before: Day, after: Day) -> Changes:
    """A stop that waits since its vehicle was taken out counts as coming from that vehicle."""
    had = {id: route.vehicle for route in before.off for id in stops_on(route)}
    was, now = before.vehicle_of, after.vehicle_of
    handovers = [
        Handover(id, was.get(id, had.get(id)), now.get(id))
        for id in (stop.id for stop in after.problem.stops)
        if was.get(id) != now.get(id)
    ]
    earlier = {route.vehicle: route for route in before.routes}
    reordered, untouched = [], []
    for route in (route for route in after.routes if route.vehicle in earlier):
        old, new = stops_on(earlier[route.vehicle]), stops_on(route)
        staying = set(old) & set(new)
        if earlier[route.vehicle].trips == route.trips:
            untouched.append(route.vehicle)
        elif old == new or [i for i in old if i in staying] != [i for i in new if i in staying]:
            reordered.append(route.vehicle)
    return Changes(handovers, reordered, untouched)
