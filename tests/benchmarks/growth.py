"""Reading, exporting and reporting at ten times the usual size: `python -m tests.benchmarks.growth`."""

import gzip
import json
import re
from base64 import b64decode
from pathlib import Path
from tempfile import TemporaryDirectory

import frame_fe as fe
from tests.benchmarks.report import seconds
from tests.frames import regular_frame

PACKED = re.compile(rb'data-(?:packed|description|numbers)="([^"]+)"')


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


def megabytes(output):
    """Return the size of a file or folder, and that size with the report's packed parts unpacked."""
    files = [path.read_bytes() for path in (output, *output.rglob("*")) if path.is_file()]
    parts = [part for data in files for part in PACKED.findall(data)]
    stored = sum(map(len, files))
    return stored / 1e6, (stored + sum(len(gzip.decompress(b64decode(part))) - len(part) for part in parts)) / 1e6


def jobs(storeys, bays, folder):
    """Return the seconds and the output of each job. The results are new, so nothing of them is kept from before."""
    source, data, page = (folder / name for name in ("case.json", "data", "report.html"))
    source.write_text(json.dumps(case(storeys, bays)))
    loaded = fe.load_case(source)
    return {
        "read": (seconds(fe.load_case, source), source),
        "export": (seconds(fe.write, loaded.run(), data), data),
        "report": (seconds(fe.write, loaded.run(), page), page),
    }


def main():
    for storeys, bays in ((10, 5), (36, 15)):
        with TemporaryDirectory() as scratch:
            runs = [jobs(storeys, bays, Path(scratch)) for _ in range(3)]
            for name in runs[0]:
                best, output = min(run[name] for run in runs)
                stored, whole = megabytes(output)
                print(
                    f"{storeys * (2 * bays + 1):5} members  {name:7} {best:7.3f} s {stored:7.3f} MB, "
                    f"unpacked {whole:7.3f} MB {best / whole:6.2f} s/MB"
                )


if __name__ == "__main__":
    main()
