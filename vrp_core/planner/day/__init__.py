"""A dispatcher's day as one value, and the functions that give a changed one.

Start at `state`. `moves` changes the routes, `edits` and `forms` the problem, and `locks` says what
a search may touch. `changes` tells two days apart.
"""
