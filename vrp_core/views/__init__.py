"""The ways out: a plan as text, tables, pictures, pages and spreadsheets.

Start at `output`, which has `write` and `plot`, and picks a view by the file's suffix. Every view
takes its totals from `headline`, its tables from `itinerary` and `timetable`, and the stops that
are on no route from `left_out`. Every figure takes its look from `theme`, and each vehicle
its own from `marks`. What a driver gets is in `handout`.
"""
