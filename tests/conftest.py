import pytest
from hypothesis import settings
from hypothesis.internal.conjecture import providers

from rootbook.cli import main

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("seeded")
# Hypothesis also draws on the numbers in whichever of our modules are loaded. Then the examples
# would depend on which tests ran earlier, whatever the seed. It has no setting for this.
providers._get_local_constants = lambda: providers._local_constants


@pytest.fixture
def command(capsys):
    """Run the rootbook command; give its exit code, standard output and standard error."""

    def run(*words):
        code = main([str(word) for word in words])
        return code, *capsys.readouterr()

    return run
