from srecli.formats.table.finder import labelled_table

__all__ = ["labelled_table"]
