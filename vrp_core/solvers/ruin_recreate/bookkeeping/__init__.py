"""Editing routes, and what follows from an edit.

Start at `routes`. `totals` then works out lengths and loads, `timetable` the times, and `resources`
the vehicles and stock that are left. `spans` checks the times exactly.
"""
