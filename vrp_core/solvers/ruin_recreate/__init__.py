"""The default solver: ruin and recreate under simulated annealing, for the whole model.

It follows the string removals of Christiaens and Vanden Berghe (Transportation Science 54(2),
2020). Start at `search`. Each folder serves the one before it:

- `course`, in Python, spends the budget and sets the temperature.
- `iteration`, compiled, ruins a plan, recreates it, and keeps or undoes the result.
- `bookkeeping` edits routes, and works out what follows.
- `arrays` holds the problem and the search.

Those make the plain and the timed kernel. `rich` has a third, for all the other constraints, and
`tours` a small one for the order of a very long route.
"""
