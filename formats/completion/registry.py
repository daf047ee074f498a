"""The writer for each format of export."""

from ..decoding import InputFile
from ..tables.containers import is_workbook
from ..tables.parquet import is_parquet
from .bibtex import BibtexWriter
from .delimited import DelimitedWriter
from .json import CslWriter, OpenalexWriter
from .parquet import OpenalexParquetWriter, ParquetTableWriter
from .patching import Writer
from .tagged import EndnoteWriter, MedlineWriter, RisWriter, WosWriter
from .workbook import WorkbookWriter
from .xml import EndnoteXmlWriter, PubmedWriter

WRITERS: dict[str, type[Writer]] = {
    "wos": WosWriter,
    "ris": RisWriter,
    "medline": MedlineWriter,
    "endnote": EndnoteWriter,
    "bibtex": BibtexWriter,
    "pubmed-xml": PubmedWriter,
    "endnote-xml": EndnoteXmlWriter,
    "openalex": OpenalexWriter,
    "csl-json": CslWriter,
    "paper-table": DelimitedWriter,
}


def writer_for(file: InputFile, reader: str) -> Writer:
    if is_parquet(file):
        return OpenalexParquetWriter(file) if reader == "openalex" else ParquetTableWriter(file)
    return WorkbookWriter(file) if is_workbook(file) else WRITERS[reader](file)
