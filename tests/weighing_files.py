"""Write weighing files of each type, and read them."""

import io

import xlsxwriter
import xlwt
from odf import opendocument, table, text
from volucert._ground.quantities import parse_quantity, size_of
from volucert._ground.validation import validated
from volucert._record import Series
from volucert._weighings import TableOptions, account_lines
from volucert._weighings.hints import Hints
from volucert._weighings.read import WeighingFile


def weighing_file(content, name="w.csv", nominal="100 µL", kind="", profile=None, profiles=(), **options):
    hints = Hints(TableOptions(**options), nominal and parse_quantity(nominal), kind, profile=profile)
    return WeighingFile(content.encode() if isinstance(content, str) else content, name, hints, profiles)


def read(content, **options):
    """The weighings by serial number. Whatever is read has a role for each of its cells."""
    file = weighing_file(content, **options)
    found = file.read()
    for ledger in file.ledgers:
        for row in ledger.sheet.as_written():
            assert all(ledger.role_at(row.number, column) for column in row.filled_columns()), row
    return found


def series(content, **options):
    (weighings,) = read(content, **options).values()
    return weighings.series


def account(content, **options):
    file = weighing_file(content, **options)
    file.read()
    return "\n".join(str(line) for one in file.accounts() for line in account_lines(one))


def xlsx(**sheets):
    """A tuple is a formula with its stored result."""
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"in_memory": True}) as workbook:
        for name, rows in sheets.items():
            sheet = workbook.add_worksheet(name.replace("_", " "))
            for number, row in enumerate(rows):
                for column, cell in enumerate(row):
                    if isinstance(cell, tuple):
                        sheet.write_formula(number, column, cell[0], None, cell[1])
                    else:
                        sheet.write(number, column, cell)
    return stream.getvalue()


def xls(rows):
    workbook, stream = xlwt.Workbook(), io.BytesIO()
    sheet = workbook.add_sheet("Sheet1")
    for number, row in enumerate(rows):
        for column, cell in enumerate(row):
            if isinstance(cell, tuple):
                sheet.row(number).set_cell_error(column, cell[1])
            else:
                sheet.write(number, column, cell)
    workbook.save(stream)
    return stream.getvalue()


def ods(rows):
    document, sheet, stream = opendocument.OpenDocumentSpreadsheet(), table.Table(name="Sheet1"), io.BytesIO()
    for row in rows:
        line = table.TableRow()
        sheet.addElement(line)
        for value in row:
            line.addElement(_ods_cell(value))
    document.spreadsheet.addElement(sheet)
    document.write(stream)
    return stream.getvalue()


def _ods_cell(value):
    if isinstance(value, tuple):
        cell, value = table.TableCell(valuetype="string", stringvalue="", formula=f"of:{value[0]}"), value[1]
    elif isinstance(value, str):
        cell = table.TableCell(valuetype="string")
    else:
        cell = table.TableCell(valuetype="float", value=value)
    cell.addElement(text.P(text=str(value)))
    return cell


def deliveries(content, **options):
    """Each series' deliveries in mg, by its setting in µL, and by its channel and stage where it has them."""
    nominal = parse_quantity(options.get("nominal", "100 µL"))
    found = {}
    for keys in series(content, **options):
        one = validated(Series, keys)
        setting = (one.setting or nominal).to("µL", bare=nominal.unit)
        point = (setting, *(keys[name] for name in ("channel", "stage") if name in keys))
        scale = float(size_of(one.unit))
        assert point not in found
        found[point] = [round(net * scale, 6) for net in one.deliveries()]
    return {point[0] if len(point) == 1 else point: nets for point, nets in found.items()}
