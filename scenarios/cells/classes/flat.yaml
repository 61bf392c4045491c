# Written by `python -m scenarios.calibration.stacks`, in SI. flat.py explains the keys.
# From the table of abuse tests in the repository thermal-runaway-analysis (second-hand).
lfp_speed: 0.0001274
oxide_speed: 0.0003848
lfp_heat_kept: 489300.0
thin_contact: 0.007953
contact_growth: 5.927
ejecta_share: 0.1319
