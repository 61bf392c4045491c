# Strong cooling for a long time must not exhaust the step budget.
scenario: {kind: oven, temperature: 45 degC, duration: 365 d, convection: 1000 W/m^2/K}
