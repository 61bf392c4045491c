# 53 of 65 kJ leave the cell in a closed casing. If half of it stays, the runaway spreads.
scenario: {kind: module, rows: 5, columns: 5, grid: hexagonal, gap: 0.1 mm, casing: {}, trigger: {kind: short, cell: 13}, duration: 30 min}
