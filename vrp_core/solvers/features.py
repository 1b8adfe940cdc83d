"""The parts of the model that a problem uses, so that a method can refuse what it cannot do."""

import math
from collections.abc import Callable
from enum import StrEnum

import numpy as np

from vrp_core.problem import Problem, VehicleType
from vrp_core.solvers.distances import has_own_matrices
from vrp_core.solvers.draft import bases


class Feature(StrEnum):
    DEPOTS = "several depots"
    DEPOT_CAPACITY = "depot capacities"
    ROAMING = "a count of vehicles shared between depots"
    MIXED_FLEET = "several vehicle types"
    TRIPS = "several trips"
    SHIFT = "a longest shift"
    WINDOWS = "time windows"
    MAX_STOPS = "a limit on stops"
    OPEN_ROUTES = "routes that do not return"
    FORBIDDEN_ARCS = "forbidden arcs"
    NO_COORDINATES = "stops without coordinates"
    KINDS = "several kinds of load"
    PICKUPS = "pickups"
    SHIPMENTS = "shipments from one stop to another"
    MORE_WINDOWS = "several windows at a stop"
    RELEASES = "release times"
    SETUP = "set-up times"
    PRIZES = "prizes"
    GROUPS = "groups"
    SKILLS = "skills"
    PINS = "stops pinned to a vehicle"
    HOURS = "vehicles' own hours"
    PLACES = "start and end places"
    RELOAD_ELSEWHERE = "reloading at other depots"
    MAX_DISTANCE = "a longest distance"
    WAGES = "costs by the hour"
    OWN_TRAVEL = "vehicles' own speeds or matrices"
    BREAKS = "breaks"


# What only the default solver's rich kernel takes: what shows it in a problem, or in a vehicle.
_IN_A_PROBLEM: dict[Feature, Callable[[Problem], object]] = {
    Feature.KINDS: lambda p: len(p.kinds) > 1,
    Feature.PICKUPS: lambda p: any(s.has_pickup for s in p.stops if s.pickup or s.pickups),
    Feature.SHIPMENTS: lambda p: p.shipments,
    Feature.MORE_WINDOWS: lambda p: any(stop.more_windows for stop in p.stops),
    Feature.RELEASES: lambda p: any(stop.release for stop in p.stops),
    Feature.SETUP: lambda p: any(stop.setup for stop in p.stops),
    Feature.PRIZES: lambda p: any(stop.prize is not None for stop in p.stops),
    Feature.GROUPS: lambda p: p.groups,
    Feature.SKILLS: lambda p: any(stop.skills for stop in p.stops),
    Feature.PINS: lambda p: any(stop.vehicle for stop in p.stops),
}
_IN_A_VEHICLE: dict[Feature, Callable[[VehicleType], object]] = {
    Feature.HOURS: lambda v: v.opens or v.closes < math.inf,
    Feature.PLACES: lambda v: v.start or v.end,
    Feature.RELOAD_ELSEWHERE: lambda v: v.reload_at,
    Feature.MAX_DISTANCE: lambda v: v.max_distance < math.inf,
    Feature.WAGES: lambda v: v.cost_per_hour or v.overtime_per_hour,
    Feature.OWN_TRAVEL: lambda v: v.speed_factor != 1 or has_own_matrices(v),
    Feature.BREAKS: lambda v: v.break_,
}
RICH = {*_IN_A_PROBLEM, *_IN_A_VEHICLE}


def features(problem: Problem) -> set[Feature]:
    available = bases(problem)
    vehicles = [base.vehicle for base in available]
    shifts = any(vehicle.max_duration < math.inf for vehicle in vehicles)
    closings = [depot.closes for depot in problem.depots] + [s.closes for s in problem.stops]
    matrices = [m for m in (problem.distances, problem.durations) if m is not None]
    used = {
        Feature.DEPOTS: len(problem.depots) > 1,
        Feature.DEPOT_CAPACITY: any(depot.capacity < math.inf for depot in problem.depots),
        Feature.ROAMING: len(problem.depots) > 1 and any(v.count and not v.depot for v in vehicles),
        Feature.MIXED_FLEET: len(available) > len({base.depot for base in available}),
        Feature.TRIPS: any(vehicle.max_trips > 1 for vehicle in vehicles),
        Feature.SHIFT: shifts,
        Feature.WINDOWS: min(closings) < math.inf,
        Feature.MAX_STOPS: any(vehicle.max_stops is not None for vehicle in vehicles),
        Feature.OPEN_ROUTES: any(not vehicle.returns for vehicle in vehicles),
        Feature.FORBIDDEN_ARCS: any(np.isinf(matrix).any() for matrix in matrices),
        Feature.NO_COORDINATES: problem.coordinates is None,
    }
    return {feature for feature, present in used.items() if present} | rich_features(problem)


def rich_features(problem: Problem) -> set[Feature]:
    vehicles = [base.vehicle for base in bases(problem)]
    used = {feature for feature, shows in _IN_A_PROBLEM.items() if shows(problem)}
    return used | {feature for feature, shows in _IN_A_VEHICLE.items() if any(map(shows, vehicles))}
