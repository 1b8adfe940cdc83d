"""The forms' fields: one for each field of the model, in the order and the words of the page."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from vrp_core.problem import Depot, Place, Problem, Stop, VehicleType


class Field(NamedTuple):
    key: str  # the model's name for it; "demands.kg" is one entry of such a field
    label: str
    notation: str = "text"
    blank: str = ""  # what it means to leave it empty


Groups = Mapping[str, Sequence[Field]]  # those after the first start folded

_WHO = Field("name", "Name"), Field("id", "Id"), Field("address", "Address")
_WHERE = Field("y", "Y", "number"), Field("x", "X", "number")
_CONTACT = Field("phone", "Phone"), Field("notes", "Notes for the driver")
_HOURS = Field("opens", "Opens", "time", "any time"), Field("closes", "Closes", "time", "any time")
_KINDS = "kg: 40; m3: 0.2"

GROUPS: Mapping[type, Groups] = {
    Stop: {
        "": (
            *_WHO,
            *_WHERE,
            Field("demand", "Demand", "number", "0"),
            Field("service", "Time at the stop", "duration", "0"),
            *_HOURS,
            *_CONTACT,
        ),
        "Pickups and shipments": (
            Field("pickup", "Pickup", "number", "0"),
            Field("from_", "Loaded at the stop with id", blank="the depot"),
            Field("demands", "Other kinds of demand", "kinds", _KINDS),
            Field("pickups", "Other kinds of pickup", "kinds", _KINDS),
        ),
        "More on time": (
            Field("more_windows", "Further windows", "windows", "none"),
            Field("release", "Goods ready at", "time", "the start"),
            Field("setup", "Set-up time at the address", "duration", "0"),
        ),
        "Who serves it, and whether": (
            Field("vehicle", "Vehicle or type", blank="any"),
            Field("skills", "Skills needed", "words", "none"),
            Field("priority", "Priority", "number", "1"),
            Field("prize", "Cost of leaving it out", "number", "it must be served"),
            Field("group", "Group, of which one is served", blank="none"),
        ),
    },
    Depot: {
        "": (*_WHO, *_WHERE, *_HOURS, *_CONTACT),
        "Stock": (
            Field("capacity", "Most that leaves it", "number", "no limit"),
            Field("capacities", "Limits on other kinds", "kinds", _KINDS),
        ),
    },
    Place: {"": (*_WHO, *_WHERE, *_CONTACT)},
    VehicleType: {
        "": (
            Field("name", "Name"),
            Field("count", "How many", "number", "no limit"),
            Field("capacity", "Capacity", "number", "no limit"),
            Field("depot", "Depot", blank="any"),
            Field("opens", "Leaves from", "time", "any time"),
            Field("closes", "Back by", "time", "any time"),
            Field("max_duration", "Longest shift", "duration", "no limit"),
            Field("skills", "Skills", "words", "none"),
        ),
        "Break": (
            Field("break_opens", "Break starts from", "time", "any time"),
            Field("break_closes", "Break starts by", "time", "any time"),
            Field("break_", "Length of the break", "duration", "no break"),
        ),
        "Costs": (
            Field("fixed_cost", "Fixed cost", "number", "0"),
            Field("cost_per_distance", "Cost per km", "number", "1"),
            Field("overtime_after", "Overtime after", "duration", "never"),
            Field("overtime_per_hour", "Overtime per hour", "number", "0"),
            Field("cost_per_hour", "Cost per hour", "number", "0"),
        ),
        "Trips and limits": (
            Field("max_trips", "Most trips", "number", "1"),
            Field("reload", "Time to reload", "duration", "0"),
            Field("reload_at", "Also reloads at", "words", "no other depot"),
            Field("max_stops", "Most stops", "number", "no limit"),
            Field("max_distance", "Longest distance", "number", "no limit"),
            Field("speed_factor", "Speed factor", "number", "1"),
            Field("capacities", "Capacity for other kinds", "kinds", _KINDS),
        ),
        "Start and end": (
            Field("start", "Starts at", blank="its depot"),
            Field("end", "Ends at", blank="its depot"),
            Field("returns", "Returns", "yes"),
        ),
    },
    Problem: {
        "": (Field("name", "Name of the day"),),
        "Rules": (
            Field("split", "Split orders too large for any vehicle", "yes"),
            Field("backhauls", "Deliver before picking up", "yes"),
            Field("speed", "Speed, without roads", "number", "30 km/h, or 1 on a plane"),
            Field("rounding", "Rounding of distances"),
            Field("geographic", "Coordinates are degrees", "yes"),
            Field("clock", "Times are told as 08:30", "yes", "with degrees"),
        ),
    },
}
