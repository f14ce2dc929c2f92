import dask.array as da
import numpy as np
import pytest
from distributed import Client, LocalCluster

from rootbook import InputError, Power, certify, solve_positive


@pytest.fixture(scope="module")
def client():
    options = {"threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
    with LocalCluster(n_workers=2, processes=True, **options) as cluster, Client(cluster) as client:
        yield client


def test_the_matrix_stays_on_its_workers(client):
    A = da.random.default_rng(0).random((2000, 2000), chunks=(250, 2000))
    result = solve_positive(A, Power(-1))
    sent = client.run(lambda dask_worker: dask_worker.transfer_outgoing_bytes_total)
    assert len(sent) == 2
    assert 0 < sum(sent.values()) < A.nbytes / 10
    assert certify(A, Power(-1), result.x).verified
    assert np.abs(result.x * (A.compute() @ result.x) - 1).max() <= 1e-10


def test_a_bad_entry_is_named(client):
    A = np.ones((6, 6))
    A[4, 1] = -1
    with pytest.raises(InputError, match=r"A\[4, 1\] is negative"):
        solve_positive(da.from_array(A, chunks=(4, 3)), Power(2))
