"""The project's zip file. Its three members are read as data, within fixed bounds."""

import io
import lzma
import zipfile
import zlib
from dataclasses import dataclass
from pathlib import Path

import duckdb
import pyarrow as pa

from netexplorer.errors import NetExplorerError
from netexplorer.export.recipe import MAX_BYTES, Recipe
from netexplorer.project.manifest import Manifest, damaged
from netexplorer.project.rows import SCHEMA, Rows, parquet_sql
from netexplorer.project.version_1 import SCHEMA_1, add_chat_signs
from netexplorer.reading.files.archives import unpacked_limit
from netexplorer.reading.files.file import File, copy_stream
from netexplorer.reading.files.names import PROJECT_MANIFEST
from netexplorer.reading.formats.table import connect
from netexplorer.words import counted

_RECIPE, _ROWS = "recipe.json", "messages.parquet"
# Parquet can pack a billion equal rows into kilobytes. Real logs take 1 to 20 bytes a row.
ROWS_ALLOWED, ROWS_PER_BYTE = 20_000_000, 50
TEXT_ALLOWED, TEXT_PER_BYTE = 2 * 10**9, 1_000
_UNREADABLE = (
    zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, RuntimeError, ValueError,
    OverflowError, pa.ArrowException, duckdb.Error,
)  # fmt: skip


@dataclass(frozen=True, eq=False)
class Archive:
    manifest: Manifest
    recipe: Recipe
    rows: Rows
    digest: str  # of the rows, whatever has become of the file since


def pack(manifest: Manifest, recipe: Recipe, rows: Path) -> bytes:
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(PROJECT_MANIFEST, manifest.to_json())  # first, as it marks the file
        archive.writestr(_RECIPE, recipe.to_json())
        archive.write(rows, _ROWS, zipfile.ZIP_STORED)
    return packed.getvalue()


def unpack(file: File, scratch: Path) -> Archive:
    try:
        with zipfile.ZipFile(file.path) as archive:
            manifest = Manifest.from_json(_read(archive, PROJECT_MANIFEST, file), file.name)
            recipe = _recipe(_read(archive, _RECIPE, file), file.name)
            with archive.open(_member(archive, _ROWS, file, unpacked_limit(file.size))) as stream:
                copy = copy_stream(_ROWS, stream, scratch)
        count = _checked_count(copy.path, file, manifest, scratch)
        if manifest.version == 1:
            add_chat_signs(manifest.log, copy.path, scratch)
    except NetExplorerError:
        raise
    except (*_UNREADABLE, OSError) as error:
        if isinstance(error, OSError) and error.errno not in (None, 22):
            raise  # the disk's fault; a damaged file gives no number, or a seek to nowhere
        raise damaged(file.name, "It is incomplete, or has been altered.") from None
    description = f"a project of {counted(count, 'row')}, as of {manifest.saved_at[:10]}"
    rows = Rows(file.name, copy.path, manifest.log, description)
    return Archive(manifest, recipe, rows, copy.sha256())


def _member(archive: zipfile.ZipFile, name: str, file: File, limit: int) -> zipfile.ZipInfo:
    if name not in archive.namelist():
        raise damaged(file.name, f"It lacks {name}.")
    member = archive.getinfo(name)
    # Python unpacks only these two in bounded steps, and never past the declared size.
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise damaged(file.name, "It is compressed in an unknown way.")
    if member.file_size > limit:
        raise _oversized(file, f"{name} has more than {limit / 1e6:,.0f} MB")
    return member


def _read(archive: zipfile.ZipFile, name: str, file: File) -> bytes:
    with archive.open(_member(archive, name, file, MAX_BYTES)) as stream:
        return stream.read(MAX_BYTES + 1)


def _recipe(content: bytes, name: str) -> Recipe:
    try:
        return Recipe.from_json(content)
    except NetExplorerError as error:
        raise NetExplorerError(f"The recipe in {name} cannot be used. {error}") from None


def _checked_count(path: Path, file: File, manifest: Manifest, scratch: Path) -> int:
    import pyarrow.parquet as pq

    with pq.ParquetFile(path) as parquet:
        schema, metadata = parquet.schema_arrow, parquet.metadata
    parts, expected = len(manifest.log.parts), SCHEMA_1 if manifest.version == 1 else SCHEMA
    if not schema.equals(expected):
        raise damaged(file.name, "Its rows have other columns than a project's.")
    groups = [*map(metadata.row_group, range(metadata.num_row_groups))]
    most_rows = max(ROWS_ALLOWED, ROWS_PER_BYTE * file.size)
    most_text = max(TEXT_ALLOWED, TEXT_PER_BYTE * file.size)
    if sum(abs(group.num_rows) for group in groups) > most_rows:
        raise _oversized(file, f"it has more than {most_rows:,} rows")
    too_much_text = _oversized(file, f"its rows unpack to more than {most_text / 1e6:,.0f} MB")
    if sum(group.total_byte_size for group in groups) > most_text:
        raise too_much_text
    lengths = " + ".join(f"coalesce(strlen({f.name}), 0)" for f in schema if f.type == pa.string())
    with connect(scratch) as database:
        [(count, placed, text)] = database.sql(
            f"SELECT count(*), count(*) FILTER (part BETWEEN 0 AND {parts - 1}), sum({lengths}) "
            f"FROM {parquet_sql(path)}"
        ).fetchall()
    if not count or placed != count:
        raise damaged(file.name, "Its rows do not match its description.")
    if text > most_text:
        raise too_much_text
    return int(count)


def _oversized(file: File, cause: str) -> NetExplorerError:
    return NetExplorerError(
        f"{file.name} is beyond the limits of a project: {cause}. Use the original files, or a "
        "smaller part of them."
    )
