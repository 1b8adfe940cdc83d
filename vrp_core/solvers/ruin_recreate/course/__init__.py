"""The course of a search, in Python. Start at `rounds`.

A `worker` is one search, from a `first_plan`. It spends its `budget` in `rounds`, each a `cooling`,
and then in `refining` parts of the plan. `recombine` picks the best of the rounds' routes. A `team`
may instead share one cooling, in `regions`. `progress` tells how it is going.
"""
