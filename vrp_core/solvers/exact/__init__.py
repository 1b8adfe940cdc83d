"""Proofs and lower bounds, by branch, cut and price.

A plan is a choice of routes that visits each stop once. Start at `prove`, which turns a problem
into a `network` and hands it to the `tree`. At each node of that:

1. `master` is the linear programme over the `routes` that are known, under its `rows`.
2. `pricing` looks for routes that it lacks, by `labels` and `joins`. `generation` alternates them.
3. `cuts` are rows that every plan keeps, and that the programme's solution breaks.
4. `enumeration` lists all routes that could be in a cheaper plan, once they are few.
5. `branching` splits the node, if its bound is still short of the best plan.

HiGHS only proposes prices. Each bound is worked out from them in `generation`, by a sum that holds
for any prices at all, so no tolerance of HiGHS can make a proof wrong.
"""
