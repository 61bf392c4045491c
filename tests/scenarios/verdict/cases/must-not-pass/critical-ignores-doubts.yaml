# The cell's reactions alone hold too little heat. With 18 Wh all nine burn.
cell: nmc-21700
scenario: {kind: module, rows: 3, columns: 3, gap: 1 mm, trigger: {kind: heater, cell: 5, power: 100 W}, duration: 30 min}
