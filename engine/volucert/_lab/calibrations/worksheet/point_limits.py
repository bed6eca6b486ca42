"""A worksheet's own limits at each setting, as fields and as a record's `limits.points`."""

from typing import Any

from .worksheet import Worksheet, same_quantity

KINDS = ("systematic", "random")
_PREFIX = "point."


def point_key(kind: str, setting: str) -> str:
    return f"{_PREFIX}{kind}.{setting}"


def limited_settings(worksheet: Worksheet) -> list[str]:
    """Those at which a limit has been entered."""
    keys = [key for key, text in worksheet.fields.items() if key.startswith(_PREFIX) and text]
    return list(dict.fromkeys(key.split(".", 2)[-1] for key in keys))


def has_own_terms(worksheet: Worksheet) -> bool:
    """Whether it is judged otherwise than by default, which must not be folded out of sight."""
    return bool(limited_settings(worksheet)) or worksheet.fields.get("decision_rule", "") not in (
        "",
        "simple",
    )


def point_rows(worksheet: Worksheet) -> list[str]:
    """Each setting of the grid, and any other that has a limit, so that no limit is out of sight."""
    limited = limited_settings(worksheet)
    rows = []
    for setting in dict.fromkeys(series.setting for series in worksheet.series if series.setting):
        spellings = [other for other in limited if same_quantity(other, setting)]
        rows += spellings or [setting]
    return list(dict.fromkeys(rows + limited))


def points_of(worksheet: Worksheet) -> list[dict[str, str]]:
    points = []
    for setting in limited_settings(worksheet):
        limits = {kind: worksheet.fields.get(point_key(kind, setting), "") for kind in KINDS}
        points.append({"setting": setting, **{kind: text for kind, text in limits.items() if text}})
    return points


def take_points(worksheet: Worksheet, points: Any) -> bool:
    """In place of those that it has. False if fields cannot hold them."""
    worksheet.fields = {key: text for key, text in worksheet.fields.items() if not key.startswith(_PREFIX)}
    if not isinstance(points, list) or not all(map(_fits_a_row, points)):
        return False
    if len({str(point["setting"]) for point in points}) < len(points):
        return False
    for point in points:
        for kind in set(KINDS) & set(point):
            worksheet.fields[point_key(kind, str(point["setting"]))] = str(point[kind])
    return True


def _fits_a_row(point: object) -> bool:
    return isinstance(point, dict) and "setting" in point and set(point) <= {"setting", *KINDS}
