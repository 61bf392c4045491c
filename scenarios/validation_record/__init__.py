"""The recorded comparisons with papers and measurements, which results and pages cite."""
