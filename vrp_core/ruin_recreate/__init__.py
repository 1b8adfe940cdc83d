"""The default solver: ruin and recreate under simulated annealing, for the whole model.

It follows the string removals of Christiaens and Vanden Berghe (Transportation Science 54(2),
2020). `space`, `instance`, `state` and `worker` hold the arrays. One iteration, in `anneal`, may
`reshape` a route, does `ruin` and `recreate`, and has the `ledger` keep or undo the result.
`search` spends the budget in `rounds` and lets `recombine` pick the best of their routes, or else
shares one `cooling` between threads in `regions`.
"""
