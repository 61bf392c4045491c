# With no trigger, the default check is no_runaway.
scenario: {kind: module, rows: 2, columns: 2, gap: 1 mm, ambient: 45 degC, duration: 24 h}
