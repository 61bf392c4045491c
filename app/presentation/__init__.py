"""Results as people see them: charts, tables, reports and spreadsheets."""
