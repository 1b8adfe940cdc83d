"""The `vrp` command. Results go to standard output, and all else to standard error.

Start at `commands.main`. It parses the flags (`arguments`, `problem_flags`), and only then imports
the command's own module and calls its `run`, so that `vrp --help` loads nothing heavy:

    solve     `solving`        methods   `listing`
    check     `checking`       bench     `benchmarking`
    compare   `comparing`      planner   `serving`
    cache     `caching`        inspect   `inspecting`
    convert   `converting`     geocode   `geocoding`
    compile   `compiling`

They share `given` (flags as a problem and a budget), `billing` (fetching roads), `saving` (files)
and `console` (messages and tables).
"""

from vrp_core.cli.commands import main

__all__ = ["main"]
