# x is a particle's degree of lithiation; c is the salt's concentration, cs the particle's at its
# surface and cmax its greatest, in mol/m³; T is in K.
source: Amiribavandpour, doctoral thesis, 2017, chapters 2 to 4 (the A123 26650, LiFePO₄ and graphite)
values:
  Nominal cell capacity [A.h]: {printed: 2.3, source: "Section 4-4-1"}
  Lower voltage cut-off [V]: {supplied: 2, source: "PyBaMM's Prada2013"}
  Upper voltage cut-off [V]: {supplied: 3.6, source: "PyBaMM's Prada2013"}
  Reference temperature [K]: {printed: 298.15, source: "Text at Eq. 2-56"}
  Electrode height [m]: {supplied: 0.06, source: "Assumed; only the area matters"}
  Electrode width [m]: {printed: 0.18 / 0.06, source: "Table 3-2's area of 1800 cm²"}
  Contact resistance [Ohm]:
    corrected: 20e-4 / 0.18
    source: Table 3-2's film resistance of 20 "cm²/s", read as Ω·cm² of plate for Eq. 2-53
  Negative electrode thickness [m]: {printed: 34e-6, source: "Table 3-2"}
  Separator thickness [m]: {printed: 25e-6, source: "Table 3-2"}
  Positive electrode thickness [m]: {printed: 70e-6, source: "Table 3-2"}
  Negative electrode conductivity [S.m-1]:
    corrected: 100 * 0.58**1.5
    source: Table 3-2, with the exponent on the volume fraction and not on the conductivity
  Positive electrode conductivity [S.m-1]:
    corrected: 3.8 * 0.374**1.5
    source: Table 3-2, with the exponent on the volume fraction and not on the conductivity
  Negative particle radius [m]: {printed: 5e-6, source: "Table 3-2"}
  Positive particle radius [m]: {printed: 0.05e-6, source: "Table 3-2"}
  Negative electrode active material volume fraction:
    printed: 0.58
    source: Table 3-2. It also sets the surface area, where the table prints the porosity.
  Positive electrode active material volume fraction:
    printed: 0.374
    source: Table 3-2. It also sets the surface area, where the table prints the porosity.
  Negative electrode porosity: {printed: 0.357, source: "Table 3-2"}
  Separator porosity: {printed: 0.5, source: "Table 3-2"}
  Positive electrode porosity: {printed: 0.444, source: "Table 3-2"}
  Negative electrode Bruggeman coefficient (electrolyte): {printed: 1.5, source: "Table 3-2"}
  Separator Bruggeman coefficient (electrolyte): {printed: 1.5, source: "Table 3-2"}
  Positive electrode Bruggeman coefficient (electrolyte): {printed: 1.5, source: "Table 3-2"}
  Maximum concentration in negative electrode [mol.m-3]: {corrected: 30540, source: "Table 3-2, read as kmol/m³"}
  Maximum concentration in positive electrode [mol.m-3]: {corrected: 22860, source: "Table 3-2, read as kmol/m³"}
  Initial concentration in negative electrode [mol.m-3]: {supplied: 0.81 * 30540, source: "PyBaMM's Prada2013"}
  Initial concentration in positive electrode [mol.m-3]: {supplied: 0.0038 * 22860, source: "PyBaMM's Prada2013"}
  Negative particle diffusivity [m2.s-1]: {printed: 3.9e-14, source: "Table 3-2; no activation energy is printed"}
  Positive particle diffusivity [m2.s-1]: {printed: 1e-13, source: "Table 3-2; no activation energy is printed"}
  Negative electrode exchange-current density [A.m-2]: {supplied: {pybamm: Prada2013}, source: "PyBaMM's Prada2013"}
  Positive electrode exchange-current density [A.m-2]: {supplied: {pybamm: Prada2013}, source: "PyBaMM's Prada2013"}
  Negative electrode OCP [V]: {supplied: {pybamm: Prada2013}, source: "PyBaMM's Prada2013"}
  Positive electrode OCP [V]: {supplied: {pybamm: Prada2013}, source: "PyBaMM's Prada2013"}
  Negative electrode OCP entropic change [V.K-1]:
    corrected: >-
      1e-3 * (344.1347148 * exp(-32.9633287 * x + 8.316711484)
      / (1 + 749.0756003 * exp(-34.79099646 * x + 8.887143624))
      - 0.8520278805 * x + 0.362299229 * x**2 + 0.2698001697)
    source: Eq. 2-51, read as mV/K
  Positive electrode OCP entropic change [V.K-1]:
    printed: >-
      -0.35376 * x**8 + 1.3902 * x**7 - 2.2585 * x**6 + 1.9635 * x**5 - 0.98716 * x**4
      + 0.28857 * x**3 - 0.046272 * x**2 + 0.0032158 * x - 1.9186e-5
    source: Eq. 2-50
  Initial concentration in electrolyte [mol.m-3]: {printed: 1000, source: "Section 3-3, at Fig. 3-6"}
  Electrolyte conductivity [S.m-1]:
    corrected: 1.58e-3 * c * exp(-0.85 * (0.001 * c)**1.4)
    source: Table 3-2, with a minus in the exponent; without it the conductivity grows without bound
  Electrolyte diffusivity [m2.s-1]: {printed: 2.58e-10, source: "Table 3-2"}
  Cation transference number: {printed: 0.363, source: "Table 3-2"}
  Thermodynamic factor: {printed: 1, source: "Table 3-2"}
