"""One iteration, compiled. Start at `anneal`.

It may `reshape` a route, does `ruin` and `recreate`, and has the `ledger` keep or undo the result.
After `queueing` the stops, `recreate` picks from the `slots` of a `shortlist` of routes, by their
`prices` or as `audited`.
"""
