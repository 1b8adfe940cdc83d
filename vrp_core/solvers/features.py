"""The parts of the model that a problem uses, so that a method can refuse what it cannot do."""

import math
from enum import StrEnum

import numpy as np

from vrp_core.problem import Problem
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


RICH = set(list(Feature)[list(Feature).index(Feature.KINDS) :])  # those of `rich_features`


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
    """Those that only the default solver's rich kernel takes."""
    stops, vehicles = problem.stops, [base.vehicle for base in bases(problem)]
    used = {
        Feature.KINDS: len(problem.kinds) > 1,
        Feature.PICKUPS: any(stop.has_pickup for stop in stops if stop.pickup or stop.pickups),
        Feature.SHIPMENTS: problem.shipments,
        Feature.MORE_WINDOWS: any(stop.more_windows for stop in stops),
        Feature.RELEASES: any(stop.release for stop in stops),
        Feature.SETUP: any(stop.setup for stop in stops),
        Feature.PRIZES: any(stop.prize is not None for stop in stops),
        Feature.GROUPS: problem.groups,
        Feature.SKILLS: any(stop.skills for stop in stops),
        Feature.PINS: any(stop.vehicle for stop in stops),
        Feature.HOURS: any(v.opens or v.closes < math.inf for v in vehicles),
        Feature.PLACES: any(v.start or v.end for v in vehicles),
        Feature.RELOAD_ELSEWHERE: any(v.reload_at for v in vehicles),
        Feature.MAX_DISTANCE: any(v.max_distance < math.inf for v in vehicles),
        Feature.WAGES: any(v.cost_per_hour or v.overtime_per_hour for v in vehicles),
        Feature.OWN_TRAVEL: any(v.speed_factor != 1 or has_own_matrices(v) for v in vehicles),
        Feature.BREAKS: any(v.break_ for v in vehicles),
    }
    return {feature for feature, present in used.items() if present}
