# x is a particle's degree of lithiation; c is the salt's concentration, cs the particle's at its
# surface and cmax its greatest, in mol/m³; T is in K.
source: Gu and Wang, Thermal-electrochemical coupled modeling of a lithium-ion cell (LiMn₂O₄ and carbon)
options: {particle: quadratic profile} # their diffusion length of a fifth of the radius, Eqs. 13 to 15
values:
  Nominal cell capacity [A.h]:
    supplied: 22.6 * 0.5 * 0.2
    source: No 1C current is printed. The anode of Table II holds 22.6 Ah/m² of lithium.
  Lower voltage cut-off [V]: {supplied: 2.2, source: "Assumed; it is shown only in figures"}
  Upper voltage cut-off [V]: {supplied: 4.3, source: "Assumed; just above the full cell's voltage"}
  Reference temperature [K]: {printed: 298.15, source: "Text at Eq. 7"}
  Electrode height [m]: {printed: 0.5, source: "Results and discussion"}
  Electrode width [m]: {supplied: 0.2, source: "Assumed; the paper's model has no third dimension"}
  Negative current collector thickness [m]: {printed: 10e-6, source: "Table II"}
  Negative electrode thickness [m]: {printed: 128e-6, source: "Table II"}
  Separator thickness [m]: {printed: 76e-6, source: "Table II"}
  Positive electrode thickness [m]: {printed: 190e-6, source: "Table II"}
  Positive current collector thickness [m]: {printed: 15e-6, source: "Table II"}
  Negative current collector thermal conductivity [W.m-1.K-1]: {printed: 380, source: "Table II"}
  Negative electrode thermal conductivity [W.m-1.K-1]: {printed: 5, source: "Table II"}
  Separator thermal conductivity [W.m-1.K-1]: {printed: 1, source: "Table II"}
  Positive electrode thermal conductivity [W.m-1.K-1]: {printed: 5, source: "Table II"}
  Positive current collector thermal conductivity [W.m-1.K-1]: {printed: 200, source: "Table II"}
  Negative current collector conductivity [S.m-1]: {printed: 6e7, source: "Table II"}
  Negative electrode conductivity [S.m-1]: {printed: 100 * 0.471, source: "Table II, Eq. 21"}
  Positive electrode conductivity [S.m-1]: {printed: 3.8 * 0.297, source: "Table II, Eq. 21"}
  Positive current collector conductivity [S.m-1]: {printed: 3.8e7, source: "Table II"}
  Negative particle radius [m]: {printed: 12.5e-6, source: "Table II"}
  Positive particle radius [m]: {printed: 8.5e-6, source: "Table II"}
  Negative electrode active material volume fraction: {printed: 0.471, source: "Table II, Eq. 16"}
  Positive electrode active material volume fraction: {printed: 0.297, source: "Table II, Eq. 16"}
  Negative electrode porosity: {printed: 0.357, source: "Table II"}
  Separator porosity: {printed: 0.724, source: "Table II"}
  Positive electrode porosity: {printed: 0.444, source: "Table II"}
  Negative electrode Bruggeman coefficient (electrolyte): {printed: 1.5, source: "Eq. 11"}
  Separator Bruggeman coefficient (electrolyte): {printed: 1.5, source: "Eq. 11"}
  Positive electrode Bruggeman coefficient (electrolyte): {printed: 1.5, source: "Eq. 11"}
  Maximum concentration in negative electrode [mol.m-3]: {printed: 26390, source: "Table II"}
  Maximum concentration in positive electrode [mol.m-3]: {printed: 22860, source: "Table II"}
  Initial concentration in negative electrode [mol.m-3]: {printed: 0.53 * 26390, source: "Table II"}
  Initial concentration in positive electrode [mol.m-3]: {printed: 0.17 * 22860, source: "Table II"}
  Negative particle diffusivity [m2.s-1]:
    printed: 3.9e-14 * exp(4000 / 8.3143 * (1 / 298.15 - 1 / T))
    source: Table II, Eq. 26
  Positive particle diffusivity [m2.s-1]:
    printed: 1e-13 * exp(20000 / 8.3143 * (1 / 298.15 - 1 / T))
    source: Table II, Eq. 26
  Negative electrode exchange-current density [A.m-2]:
    printed: >-
      1.1 * (c / 2000)**0.5 * (cs / cmax / 0.53)**0.5 * ((1 - cs / cmax) / 0.47)**0.5
      * exp(30000 / 8.3143 * (1 / 298.15 - 1 / T))
    source: Table II, Eqs. 4 and 26
  Positive electrode exchange-current density [A.m-2]:
    printed: >-
      0.8 * (c / 2000)**0.5 * (cs / cmax / 0.17)**0.5 * ((1 - cs / cmax) / 0.83)**0.5
      * exp(30000 / 8.3143 * (1 / 298.15 - 1 / T))
    source: Table II, Eqs. 4 and 26
  Negative electrode OCP [V]:
    corrected: -0.16 + 1.32 * exp(-3 * x) + 10 * exp(-2000 * x)
    source: Eq. 8, which Table II gives to the cathode
  Positive electrode OCP [V]:
    corrected: >-
      4.19829 + 0.0565661 * tanh(-14.5546 * x + 8.60942)
      - 0.0275479 * (1 / (0.998432 - x)**0.492465 - 1.90111)
      - 0.157123 * exp(-0.04738 * x**8) + 0.810239 * exp(-40 * (x - 0.133875))
    source: Eq. 7, with 0.0565661 for the printed 0.565661. Table II gives it to the anode.
  Negative electrode OCP entropic change [V.K-1]: {printed: 0, source: "Table II"}
  Positive electrode OCP entropic change [V.K-1]: {printed: 0, source: "Table II"}
  Initial concentration in electrolyte [mol.m-3]: {printed: 2000, source: "Table II"}
  Electrolyte conductivity [S.m-1]:
    corrected: >-
      (1e-4 + ramp(4.1253e-2 + 5.007e-4 * c - 4.7212e-7 * c**2 + 1.5094e-10 * c**3 - 1.6018e-14 * c**4))
      * exp(20000 / 8.3143 * (1 / 298.15 - 1 / T))
    source: Eqs. 19 and 26, kept above zero, which the polynomial crosses near 4.26 mol/L
  Electrolyte diffusivity [m2.s-1]:
    printed: 7.5e-11 * exp(10000 / 8.3143 * (1 / 298.15 - 1 / T))
    source: Table II, Eq. 26
  Cation transference number: {printed: 0.363, source: "Table II"}
  Thermodynamic factor: {printed: 1, source: "Text at Eq. 18"}
