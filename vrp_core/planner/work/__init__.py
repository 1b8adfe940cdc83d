"""What takes too long for a click: `worker` runs `jobs` in a process of its own.

`road_memory` holds what the roads have answered, and `streets` stands in for a map's tiles.
"""
