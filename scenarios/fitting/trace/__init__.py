"""A cell from the temperature traces of oven and heater tests."""
