from srecli.cli.command import reads_data
from srecli.cli.job import Job
from srecli.cli.output_options import ExportFormat

EXAMPLE = "srecli ingest sample:sys1 --interval 2h --format csv"
USUAL = "--kind --columns --where --start --end --interval --format --output"


@reads_data(format=ExportFormat)
def ingest(job: Job) -> int:
    """Show how a file is read, or convert it."""
    from srecli.render.views.ingest import IngestView

    return job.run(IngestView, heavy=False)
