"""Options that several commands share."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

Records = Annotated[list[Path], Argument(metavar="RECORD", help="Records (TOML), or folders of them.")]
Lang = Annotated[str, Option(metavar="LANG", help="en, zh, ja, or a language of the lab's own.")]
Json = Annotated[bool, Option("--json", help="Print JSON, for programs.")]
Force = Annotated[bool, Option("--force", help="Replace files that exist.")]
Jobs = Annotated[
    int | None, Option(metavar="N", min=1, max=256, help="Processes to use. [default: all cores]")
]
StandardsDirs = Annotated[
    list[Path] | None, Option("--standards-dir", metavar="DIR", help="A folder of your own standards.")
]
Output = Annotated[Path | None, Option("-o", "--output", metavar="FILE", help="Write to this file.")]
OutDir = Annotated[Path, Option(metavar="DIR", help="Write into this folder.")]
RegisterFile = Annotated[
    str,
    Option(
        "--register",
        metavar="FILE",
        envvar="VOLUCERT_REGISTER",
        help="The register: an SQLite file, or a postgresql:// address.",
    ),
]
Raw = Annotated[bool, Option("--raw", help="Also write the raw record, as a PDF.")]
Sign = Annotated[
    bool,
    Option(
        "--sign",
        help="Sign with the lab file's signing_key. The password is asked for, or read from VOLUCERT_KEY_PASSWORD.",
    ),
]
Key = Annotated[Path | None, Option(metavar="FILE", help="Sign with this PKCS#12 key.")]

Standard = Annotated[str | None, Option(metavar="ID", help="The standard, as in iso-8655:2022.")]
Kind = Annotated[str | None, Option(metavar="KIND", help="The kind of instrument. [default: pipette]")]
Nominal = Annotated[str | None, Option(metavar="Q", help='The nominal volume, as in "200 uL".')]
Minimum = Annotated[str | None, Option(metavar="Q", help="The smallest setting of a variable volume.")]
Channels = Annotated[int | None, Option(metavar="N", help="The number of channels.")]
Serial = Annotated[
    str | None,
    Option(metavar="SERIAL", help="The serial number; picks one instrument from a table of several."),
]
WaterTemperature = Annotated[str | None, Option(metavar="T", help="In °C; or start..end.")]
AirTemperature = Annotated[str | None, Option(metavar="T", help="In °C; or start..end.")]
Pressure = Annotated[str | None, Option(metavar="P", help="In hPa, or with its unit.")]
Humidity = Annotated[str | None, Option(metavar="H", help="In %.")]
LabFile = Annotated[Path | None, Option("--lab", metavar="FILE", help="The lab file.")]
Set = Annotated[
    list[str] | None,
    Option(
        "--set", metavar="KEY=VALUE", help="Any other key of a record: class=A, type=D1, customer.name=Acme."
    ),
]
Unit = Annotated[str | None, Option(metavar="U", help="The readings' unit; overrides the table's heading.")]
Setting = Annotated[
    list[str] | None,
    Option(metavar="Q", help="The set volume; or one for each --readings. [default: the nominal volume]"),
]
Mode = Annotated[str | None, Option(metavar="MODE", help="net, cumulative or withdrawal. [default: net]")]
Sheet = Annotated[str | None, Option(metavar="SHEET", help="The workbook's sheet, by name or number.")]
Column = Annotated[
    list[str] | None,
    Option(metavar="COLUMN=MEANING", help='What a column is: B=reading, A=setting, D=ignore, "C=50 uL".'),
]
Across = Annotated[
    str | None,
    Option(metavar="WHAT", help="What several columns of readings are: channels, tips or settings."),
]
Decimal = Annotated[str | None, Option(metavar="SIGN", help="The decimal sign: comma or point.")]
Encoding = Annotated[str | None, Option(metavar="NAME", help="The text's encoding, as in gbk.")]
SkipRows = Annotated[str | None, Option(metavar="ROWS", help="Rows to leave out, as in 3,14-16.")]
