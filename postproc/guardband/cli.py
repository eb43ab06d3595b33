"""The command guardband-report."""

import argparse
import sys
from pathlib import Path

from guardband.report import write_report
from guardband.result import Result, ResultError


def main() -> int:
    parser = argparse.ArgumentParser(
        prog="guardband-report",
        description="Writes one self-contained HTML report, and its figures as PNG, SVG and PDF "
        "in the folder REPORT-figures. Results of the same study are overlaid.",
    )
    parser.add_argument("results", nargs="+", type=Path, metavar="RESULT.h5")
    parser.add_argument(
        "-o",
        "--output",
        type=Path,
        metavar="REPORT.html",
        help="by default beside the first result",
    )
    arguments = parser.parse_args()
    try:
        results = [Result(path) for path in arguments.results]
        output = arguments.output or arguments.results[0].with_suffix(".html")
        if output.resolve() in {result.path.resolve() for result in results}:
            parser.error(f"{output}: the report would overwrite a result")
        if output.is_dir() or not output.parent.is_dir():
            parser.error(f"{output}: is a folder, or its folder does not exist")
        write_report(results, output)
    except (ResultError, OSError) as error:
        print(f"guardband-report: {error}", file=sys.stderr)
        return 2 if isinstance(error, ResultError) else 1
    print(output)
    return 0
