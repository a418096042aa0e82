"""Workbooks made from rows."""

import datetime
import io

import xlsxwriter
import xlwt
from odf import opendocument, table, text


def cells(rows):
    return [(r, c, value) for r, row in enumerate(rows) for c, value in enumerate(row) if value is not None]


def xlsx(sheets, extra=()):
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"default_date_format": "dd/mm/yy", "in_memory": True}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for row, column, value in [*cells(rows), *extra]:
                sheet.write(row, column, value)
    return buffer.getvalue()


def xls(sheets):
    book, buffer = xlwt.Workbook(), io.BytesIO()
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for row, column, value in cells(rows):
            style = xlwt.easyxf(num_format_str="dd/mm/yy" if isinstance(value, datetime.date) else "General")
            sheet.write(row, column, value, style)
    book.save(buffer)
    return buffer.getvalue()


def ods(sheets, repeat=1):
    book, buffer = opendocument.OpenDocumentSpreadsheet(), io.BytesIO()
    for name, rows in sheets.items():
        sheet = table.Table(name=name)
        for values in rows:
            row = table.TableRow(numberrowsrepeated=repeat)
            for value in values or [None]:
                kind = {datetime.date: "date", float: "float", int: "float", str: "string"}.get(type(value))
                content = {"date": {"datevalue": str(value)}, "float": {"value": value}}.get(kind, {})
                cell = table.TableCell(numbercolumnsrepeated=repeat)
                if kind:
                    cell = table.TableCell(valuetype=kind, numbercolumnsrepeated=repeat, **content)
                    cell.addElement(text.P(text=str(value)))
                row.addElement(cell)
            sheet.addElement(row)
        book.spreadsheet.addElement(sheet)
    book.save(buffer)
    return buffer.getvalue()
