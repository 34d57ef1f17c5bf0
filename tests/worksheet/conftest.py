import pytest

from tests.worksheet.sheets import PROCESS_SHEET, Worksheet


@pytest.fixture
def process(owner):
    return Worksheet.imported(owner, PROCESS_SHEET)


@pytest.fixture
def plain(owner):
    """Rated by one expert."""
    return Worksheet(owner, owner.create())
