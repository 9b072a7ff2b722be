import flowfront
import matplotlib
import pytest
from samples import EXAMPLES

matplotlib.use("Agg")


@pytest.fixture(scope="session")
def freight():
    return flowfront.Network.read(EXAMPLES / "freight.csv", nodes=EXAMPLES / "freight-nodes.csv")


@pytest.fixture(scope="session")
def roads():
    return flowfront.Network.read(EXAMPLES / "roads.csv")
