"""Compare section_lib with laboratory tests of rectangular columns that failed in flexure.

    python tests/validation/laboratory_columns.py COLUMNS.csv [--table OUT.csv]

The tests are from the PEER Structural Performance Database (Berry, Parrish and Eberhard, University of
Washington), which is not distributed here. The file has a row for each equivalent cantilever and the columns
that `predict` and `build` read; a blank means not reported. Every law keeps its defaults.
"""

import argparse
import csv
import sys
from pathlib import Path
from statistics import mean, median, stdev

import numpy as np

import section_lib as sl
from section_lib.units import MPa, mm

# Where a test does not report fu: the most that EN 1992-1-1, annex C allows for ductile bars.
ASSUMED_HARDENING = 1.35


def build(row):
    """Return the section. Only the legs that carry shear are reported, so both directions get that many."""

    def steel(kind):
        fy = float(row[f"fy_{kind}_MPa"]) * MPa
        return sl.Yalcin(fy=fy, fu=float(row[f"fu_{kind}_MPa"] or 0) * MPa or ASSUMED_HARDENING * fy)

    b, h, hoop, corner, inner, cover, side_cover = (
        float(row[f"{name}_mm"]) * mm
        for name in ("b", "h", "hoop_d", "db_corner", "db_inter", "cover_perp", "cover_par")
    )
    left, bottom = side_cover + hoop + corner / 2, cover + hoop + corner / 2
    xs = np.linspace(left, b - left, int(row["n_inter_perp"]) + 2).tolist()
    ys = np.linspace(bottom, h - bottom, int(row["n_inter_par"]) + 2).tolist()
    bars = []
    for x in xs:
        for y in ys:
            if faces := (x in (xs[0], xs[-1])) + (y in (ys[0], ys[-1])):
                diameter, kind = (corner, "corner") if faces == 2 else (inner, "inter")
                bars.append(sl.Bar(x=x, y=y, diameter=diameter, steel=steel(kind)))
    hoops = sl.Hoops(
        diameter=hoop,
        spacing=float(row["hoop_s_mm"]) * mm,
        cover=cover,
        legs=float(row["hoop_legs_shear"]),
        fy=float(row["fyt_MPa"]) * MPa,
    )
    concrete = sl.Mander(fc=float(row["fc_MPa"]) * MPa)
    return sl.rectangle(b=b, h=h, concrete=concrete, steel=steel("corner"), bars=bars, hoops=hoops)


def predict(row):
    """Return measured over predicted. The measured drift ends on moment, so ours leaves out P-delta."""
    section, load = build(row), float(row["P_kN"])
    column = {"length": float(row["L_mm"]) * mm, "compression": load}
    response = section.moment_curvature(load)
    drift = 100 * section.cantilever(**column, p_delta=False).drift
    return {
        "specimen": row["specimen"],
        "fc": float(row["fc_MPa"]),
        "limit": response.limit,
        "moment": float(row["M_peak_pos_kNm"]) / response.peak_moment,
        "force": float(row["V_peak_pos_kN"]) / section.cantilever(**column).peak_force,
        "drift": float(row["drift_80M_pct"]) / drift,
        "failed": row["drift_80M_reached"] == "1",
    }


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("columns", type=Path, help="the CSV file of tests")
    parser.add_argument("--table", type=Path, help="write the ratios of every test to this CSV file")
    options = parser.parse_args()
    if not options.columns.is_file():
        parser.error(f"there is no file {options.columns}")
    with options.columns.open(newline="", encoding="utf-8-sig") as file:
        results = [predict(row) for row in csv.DictReader(file)]
    if options.table:
        with options.table.open("w", newline="", encoding="utf-8") as file:
            writer = csv.DictWriter(file, results[0])
            writer.writeheader()
            writer.writerows(results)

    moments = [test["moment"] for test in results]
    groups = {
        "Peak moment": moments,
        "Peak moment, fc up to 60 MPa": [test["moment"] for test in results if test["fc"] <= 60],
        "Peak moment, fc above 60 MPa": [test["moment"] for test in results if test["fc"] > 60],
        "Peak lateral force": [test["force"] for test in results],
        "Drift capacity, tests that failed": [test["drift"] for test in results if test["failed"]],
        "Drift, tests stopped early (a lower bound)": [test["drift"] for test in results if not test["failed"]],
    }
    print("| Measured over predicted | Tests | Mean | Median | CoV | Least | Most |\n" + "|---" * 7 + "|")
    for name, ratios in groups.items():
        if len(ratios) > 1:
            figures = (mean(ratios), median(ratios), stdev(ratios) / mean(ratios), min(ratios), max(ratios))
            print(f"| {name} | {len(ratios)} |", " | ".join(f"{figure:.3f}" for figure in figures), "|")
    return 0 if 0.95 <= mean(moments) <= 1.12 and stdev(moments) <= 0.11 * mean(moments) else 1


if __name__ == "__main__":
    sys.exit(main())
