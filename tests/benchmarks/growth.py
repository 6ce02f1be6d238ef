"""Reading, exporting and reporting at ten times the usual size: `python -m tests.benchmarks.growth`."""

import json
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from time import process_time

import frame_fe as fe
from tests.frames import regular_frame


def case(storeys, bays):
    """Return a case with every node and member written out."""
    frame = regular_frame(storeys, bays)
    return {
        "format": 1,
        "sections": {"s": {"EA": 4e6, "EI": 5e4, "Mp": 200}},
        "nodes": dict(frame.nodes),
        "supports": dict.fromkeys(frame.supports, "fixed"),
        "members": {name: {"nodes": member[:2], "section": "s"} for name, member in frame.members.items()},
        "loads": {"H": {"nodal": [{"nodes": "N*-1", "fx": 1}]}},
        "analyses": {"push": {"type": "pushover", "push": {"H": 1}}},
    }


def measure(job, output):
    """Return the seconds, and the megabytes in a file or folder."""
    start = process_time()
    job()
    seconds = process_time() - start
    return seconds, sum(path.stat().st_size for path in (output, *output.rglob("*")) if path.is_file()) / 1e6


def main():
    for run, (storeys, bays) in enumerate(((2, 2), (10, 5), (36, 15))):  # the first only warms up
        with TemporaryDirectory() as scratch:
            source, data, page = (Path(scratch, name) for name in ("case.json", "data", "report.html"))
            source.write_text(json.dumps(case(storeys, bays)))
            loaded = fe.load_case(source)
            results = loaded.run()
            figures = {
                "read": measure(partial(fe.load_case, source), source),
                "export": measure(partial(results.write, data), data),
                "report": measure(partial(fe.write, results, page), page),
            }
        for name, (seconds, size) in figures.items() if run else ():
            members = len(loaded.frame.members)
            print(f"{members:5} members  {name:7} {seconds:7.3f} s {size:7.3f} MB {seconds / size:6.2f} s/MB")


if __name__ == "__main__":
    main()
