"""The order of stops on a long route, by chained Lin-Kernighan. Start at `polish`.

Strings of a dozen stops cannot turn a stretch of hundreds round, and a chain of exchanges can.
`polish` prepares a `ring` for each long route, and spends a budget on the kernel in `chains`.
"""
