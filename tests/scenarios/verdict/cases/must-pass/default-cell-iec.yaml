# The default cell withstands the standard's oven.
scenario: {kind: standard, name: iec-62133-2}
