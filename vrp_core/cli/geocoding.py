"""`vrp geocode`: the sheet with the coordinates of its addresses, and a remark on each doubt."""

from argparse import Namespace
from functools import partial

from vrp_core.cli.console import BAD_INPUT, say
from vrp_core.cli.saving import save
from vrp_core.errors import InputError, counted, located
from vrp_core.files.lookups import told
from vrp_core.files.meaning.addresses import REMARKS
from vrp_core.files.meaning.choices import choices_of
from vrp_core.files.meaning.places import LOOK_UP
from vrp_core.files.problems import read_surveyed
from vrp_core.files.read_options import Options, given_options
from vrp_core.files.survey import Survey
from vrp_core.system.atomic import check_writable
from vrp_core.views.located_sheet import check_suffix, located_sheet

TO_REVIEW = 1


def run(arguments: Namespace) -> int:
    given = given_options({name: getattr(arguments, name) for name in Options.__annotations__})
    survey, out = Survey(choices_of(given), reviewing=True), arguments.out
    if not survey.choices.looks_up:
        raise InputError(LOOK_UP)
    with located(out):
        check_suffix(out.suffix.lower())
        check_writable(out, [arguments.input])
    problem = read_surveyed(arguments.input, given, survey)
    if not any(own.row for own in survey.lookups):
        raise InputError(f"{arguments.input}: no row has an address without coordinates")
    with located(out):
        check_writable(out, problem.sources)

    sheet = partial(located_sheet, survey)
    saved = save({out: partial(sheet, out.suffix.lower())}, ("stops.csv", partial(sheet, ".csv")))
    for own in survey.lookups:
        if not own.settled:
            say(told(own))
        elif not own.row:  # and so not in the sheet
            point = own.match.candidates[0]
            print(f"{own.place} is at {point.lat:.6f},{point.lon:.6f}")
    if not saved:
        return BAD_INPUT
    settled = [own.settled for own in survey.lookups if own.row]
    rest = f"; see the column '{REMARKS}' for the other {settled.count(False)}"
    print(f"{out}: coordinates for {counted(sum(settled), 'row')}{rest * (not all(settled))}")
    return 0 if all(own.settled for own in survey.lookups) else TO_REVIEW
