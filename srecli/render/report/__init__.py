"""Reports of a verdict: a page for the release review, Markdown for a job summary, and JUnit."""
