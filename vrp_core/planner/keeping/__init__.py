"""A day between visits: `day_file` is its format, and `store` keeps it after every change."""
