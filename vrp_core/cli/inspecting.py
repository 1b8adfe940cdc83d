"""`vrp inspect`: how the files were understood. It solves nothing, and fetches no roads."""

from argparse import Namespace
from logging.handlers import BufferingHandler

from vrp_core.errors import log
from vrp_core.files.meaning.choices import choices_of
from vrp_core.files.problems import read_surveyed
from vrp_core.files.read_options import Options, given_options
from vrp_core.files.survey import Survey
from vrp_core.views.inspection import problem_text, survey_text


def run(arguments: Namespace) -> int:
    given = given_options({name: getattr(arguments, name) for name in Options.__annotations__})
    survey, said = Survey(choices_of(given)), BufferingHandler(10_000)
    log.addHandler(said)
    try:
        problem = read_surveyed(arguments.input, given, survey)
    finally:  # a refusal is easier to mend with the rest in sight
        log.removeHandler(said)
        lines = "\n".join(record.getMessage() for record in said.buffer)
        for part in filter(None, (survey_text(survey), lines)):
            print(part, end="\n\n", flush=True)
    print(problem_text(problem))
    return 0
