"""The stored form of a trace: a compressed NumPy archive, with no pickles.

`time_s` keeps double precision, which the spike needs. The other columns, listed in `names`, are
the rows of `values`, in single precision: seven digits, more than the solver's accuracy.
"""

import io

import numpy as np

from app.case_data.screening import Trace


def pack(trace: Trace) -> bytes:
    names = [name for name in trace if name != "time_s"]
    archive = io.BytesIO()
    if "time_s" in trace:
        np.savez_compressed(
            archive,
            time_s=trace["time_s"],
            names=np.array(names, dtype=str),
            values=np.array([trace[name] for name in names], dtype=np.float32),
        )
    return archive.getvalue()


def unpack(packed: bytes) -> Trace:
    if not packed:
        return {}
    with np.load(io.BytesIO(packed), allow_pickle=False) as archive:
        columns = zip(archive["names"].tolist(), archive["values"].astype(float), strict=True)
        return {"time_s": archive["time_s"], **dict(columns)}
