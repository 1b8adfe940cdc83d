"""Files that are dropped on the page.

`roles` guesses what each is, `order` holds what the user says of them, `reading` makes a day of
them as `vrp solve` would, and `memory` keeps the user's corrections for tomorrow's file.
"""
