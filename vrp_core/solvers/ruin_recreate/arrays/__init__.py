"""The problem and the search as arrays, which is all that a kernel can read.

Start at `instance`, which gathers `space`, `travel` and `neighbours`. `clock` adds the times,
and `state` is what changes.
"""
