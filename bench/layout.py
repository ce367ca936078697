"""Figures and Markdown tables, aligned so that they also read at a terminal."""

from records import Record


def figure(value: float) -> str:
    return f"{value:,.0f}" if value >= 99.95 else f"{value:#.3g}"


def duration(seconds: float) -> str:
    units = ((1.0, "s"), (1e-3, "ms"), (1e-6, "µs"))
    scale, unit = next((unit for unit in units if seconds >= unit[0]), (1e-9, "ns"))
    return f"{figure(seconds / scale)} {unit}"


def time_of(record: Record) -> str:
    if record.status == "timeout":
        return f"over {record.seconds:g} s"
    return duration(record.seconds) if record.ok else record.status.upper()


def memory_of(record: Record) -> str:
    size = f"{record.peak_bytes / (1 << 20):.1f} MiB"
    if record.status == "timeout" and record.peak_bytes:
        return f"over {size}"
    return size if record.ok else ""


def table(title: str, header: list[str], rows: list[list[str]], text_columns: int) -> str:
    """The columns after the first `text_columns` hold numbers."""
    if not rows:
        return ""
    widths = [max(3, *(len(cell) for cell in column)) for column in zip(header, *rows)]
    rule = ["-" * (width - 1) + "-:"[i >= text_columns] for i, width in enumerate(widths)]

    def line(cells: list[str]) -> str:
        padded = (
            cell.ljust(width) if i < text_columns else cell.rjust(width)
            for i, (cell, width) in enumerate(zip(cells, widths))
        )
        return f"| {' | '.join(padded)} |\n"

    return f"### {title}\n\n" + "".join(map(line, [header, rule, *rows])) + "\n"
