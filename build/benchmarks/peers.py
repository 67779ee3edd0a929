"""What Santei is compared with. Each runs as a process of its own, and imports only what it needs."""

import sys
import time


def csv_sum(path: str) -> None:
    import csv

    with open(path, encoding="utf-8-sig", newline="") as file:  # noqa: PTH123 (pathlib would slow its start)
        rows = csv.reader(file)
        column = next(rows).index("数量")
        print(sum(float(row[column]) for row in rows))


def calamine_read(path: str) -> None:
    from python_calamine import CalamineWorkbook

    start = time.perf_counter()
    book = CalamineWorkbook.from_path(path)
    sheets = [book.get_sheet_by_name(name).to_python() for name in book.sheet_names]
    print("seconds", time.perf_counter() - start)
    assert all(sheets)


def stationary_combustion(size: str) -> None:
    """The constructor calculates, and checks that its result can be written as JSON. It is run once untimed."""
    from atomic6ghg.formulas import StationaryCombustion  # type: ignore[import-untyped]

    fuels = list(StationaryCombustion.common_units.items())
    rows = [
        {"fuelCombusted": fuel, "quantityCombusted": 100.0 + number % 900, "units": unit}
        for number in range(int(size))
        for fuel, unit in [fuels[number % len(fuels)]]
    ]
    StationaryCombustion({"stationarySourceFuelConsumption": rows})
    start = time.perf_counter()
    result = StationaryCombustion({"stationarySourceFuelConsumption": rows})
    print("seconds", time.perf_counter() - start)
    assert result


def empty_window() -> None:
    from painted import report_when
    from PySide6.QtWidgets import QApplication, QMainWindow

    application = QApplication([])
    window = QMainWindow()
    window.resize(1280, 660)
    window.show()
    report_when(application, lambda: window)
    application.exec()


if __name__ == "__main__":
    globals()[sys.argv[1]](*sys.argv[2:])
