"""A small log with a known meaning, and ways to write it and read it back."""

import csv
import io
import random
import zipfile
from datetime import datetime, timedelta
from xml.sax.saxutils import escape

import pytest

from netexplorer import NetExplorerError, read_messages

NAMES = ["ann", "bob", "carl", "dora", "emil", "fay"]
HEADER = ["sender", "recipient", "time"]


def messages(names=NAMES, size=48):
    rng, start = random.Random(1), datetime(2024, 3, 1, 6)
    return [
        (*rng.sample(names, 2), start + timedelta(hours=17 * i, minutes=7 * i)) for i in range(size)
    ]


LOG = messages()


def expected(log=LOG, form="%Y-%m-%d"):
    return {(source, target, moment.strftime(form)) for source, target, moment in log}


def cells(activity):
    """Who was in touch with whom in which period."""
    return {
        (*activity.names_of(pair), label)
        for pair in range(activity.n_pairs)
        for label in activity.calendar.labels(activity.periods_of(pair))
    }


def pairs(activity):
    return {activity.names_of(pair) for pair in range(activity.n_pairs)}


def notices(activity):
    return " ".join(notice.text for notice in activity.report.notices)


def table(rows, header=HEADER, **style):
    stream = io.StringIO()
    writer = csv.writer(stream, **{"lineterminator": "\n", **style})
    writer.writerows([header, *rows] if header else rows)
    return stream.getvalue()


def upload(content, name="log"):
    stream = io.BytesIO(content.encode() if isinstance(content, str) else content)
    stream.name = name
    return stream


def read(content, **options):
    return read_messages(upload(content), **options)


def refusal(content, **options):
    with pytest.raises(NetExplorerError) as caught:
        read(content, **options)
    return caught.value


def zipped(members):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return stream.getvalue()


def xlsx(**sheets):
    from openpyxl import Workbook

    book, stream = Workbook(write_only=True), io.BytesIO()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(stream)
    return stream.getvalue()


def xls(rows):
    import xlwt

    book, stream = xlwt.Workbook(), io.BytesIO()
    sheet, dated = book.add_sheet("log"), xlwt.easyxf(num_format_str="yyyy-mm-dd hh:mm")
    for line, row in enumerate(rows):
        for column, value in enumerate(row):
            sheet.write(line, column, value, *([dated] if isinstance(value, datetime) else []))
    book.save(stream)
    return stream.getvalue()


def ods(rows, more=""):
    """Written by hand, as odfpy takes a minute over a large log."""

    def cell(value):
        if isinstance(value, datetime):
            kind = f'office:value-type="date" office:date-value="{value.isoformat()}"'
            return f"<table:table-cell {kind}/>"
        text = f"<text:p>{escape(str(value))}</text:p>"
        return f'<table:table-cell office:value-type="string">{text}</table:table-cell>'

    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text", "manifest")
    )
    body = "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in rows)
    return zipped(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": f"<manifest:manifest {spaces}/>",
            "content.xml": f"<office:document-content {spaces}><office:body><office:spreadsheet>"
            f'<table:table table:name="log">{body}{more}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        }
    )


def mail(source, target, moment, headers="", body="Hello."):
    return (
        f"From 1790@xxx {moment:%a %b %d %H:%M:%S +0000 %Y}\nFrom: {source}\nTo: {target}\n"
        f"{headers}Date: {moment:%a, %d %b %Y %H:%M:%S +0000}\n\n{body}\n\n"
    )
