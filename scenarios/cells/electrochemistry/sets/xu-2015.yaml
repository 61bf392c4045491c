# x is a particle's degree of lithiation; c is the salt's concentration, cs the particle's at its
# surface and cmax its greatest, in mol/m³; T is in K.
source: Xu, Zhang, Wang, Jia and Yang, 2015 (the prismatic LP2770120, LiFePO₄ and graphite)
values:
  Nominal cell capacity [A.h]: {printed: 16.5, source: "Section 3.2"}
  Lower voltage cut-off [V]: {printed: 2, source: "Section 3.2"}
  Upper voltage cut-off [V]: {supplied: 3.6, source: "PyBaMM's Prada2013"}
  Reference temperature [K]: {printed: 298.15, source: "Table 2"}
  Electrode height [m]: {supplied: 0.116, source: "The cell's, section 3.2; the electrode's is only in Fig. 2"}
  Electrode width [m]: {supplied: 0.07, source: "The cell's, section 3.2; the electrode's is only in Fig. 2"}
  Number of electrodes connected in parallel to make a cell:
    supplied: 107
    source: From the 19 A/m² that section 4 gives for 1C
  Negative current collector thickness [m]: {printed: 9e-6, source: "Table 2"}
  Negative electrode thickness [m]: {printed: 59e-6, source: "Table 2"}
  Separator thickness [m]: {printed: 20e-6, source: "Table 2"}
  Positive electrode thickness [m]: {printed: 92e-6, source: "Table 2"}
  Positive current collector thickness [m]: {printed: 16e-6, source: "Table 2"}
  Negative current collector thermal conductivity [W.m-1.K-1]: {printed: 400, source: "Table 2"}
  Negative electrode thermal conductivity [W.m-1.K-1]: {printed: 1.04, source: "Table 2"}
  Separator thermal conductivity [W.m-1.K-1]: {printed: 0.334, source: "Table 2"}
  Positive electrode thermal conductivity [W.m-1.K-1]: {printed: 1.48, source: "Table 2"}
  Positive current collector thermal conductivity [W.m-1.K-1]: {printed: 160, source: "Table 2"}
  Negative current collector conductivity [S.m-1]: {printed: 6.33e7, source: "Table 2"}
  Negative electrode conductivity [S.m-1]: {printed: 2, source: "Table 2, taken as the effective one"}
  Positive electrode conductivity [S.m-1]: {printed: 0.01, source: "Table 2, taken as the effective one"}
  Positive current collector conductivity [S.m-1]: {printed: 3.83e7, source: "Table 2"}
  Negative particle radius [m]: {printed: 14.75e-6, source: "Table 2"}
  Positive particle radius [m]: {printed: 1.15e-6, source: "Table 2"}
  Negative electrode active material volume fraction: {printed: 0.56, source: "Table 2"}
  Positive electrode active material volume fraction: {printed: 0.435, source: "Table 2"}
  Negative electrode porosity: {printed: 0.3, source: "Table 2"}
  Separator porosity: {printed: 0.4, source: "Table 2"}
  Positive electrode porosity: {printed: 0.28, source: "Table 2"}
  Negative electrode Bruggeman coefficient (electrolyte): {supplied: 1.5, source: "Bruggeman's own value"}
  Separator Bruggeman coefficient (electrolyte): {supplied: 1.5, source: "Bruggeman's own value"}
  Positive electrode Bruggeman coefficient (electrolyte): {supplied: 1.5, source: "Bruggeman's own value"}
  Maximum concentration in negative electrode [mol.m-3]: {printed: 31540, source: "Table 2"}
  Maximum concentration in positive electrode [mol.m-3]: {printed: 26390, source: "Table 2"}
  Initial concentration in negative electrode [mol.m-3]:
    corrected: 0.86 * 31540
    source: With Table 2's 16,361 the anode is empty after three quarters of the printed capacity.
  Initial concentration in positive electrode [mol.m-3]: {printed: 3900, source: "Table 2"}
  Negative particle diffusivity [m2.s-1]:
    printed: 3.9e-14 * (1.5 - x)**3.5 * exp(4000 / 8.314 * (1 / 298.15 - 1 / T))
    source: Eqs. 22 and 23, Table 2
  Positive particle diffusivity [m2.s-1]:
    printed: 1.25e-15 * exp(20000 / 8.314 * (1 / 298.15 - 1 / T))
    source: Eq. 22, Table 2
  Negative electrode exchange-current density [A.m-2]:
    printed: >-
      96487 * 1.764e-11 * c**0.5 * cs**0.5 * (cmax - cs)**0.5
      * exp(4000 / 8.314 * (1 / 298.15 - 1 / T))
    source: Eqs. 2 and 16, Table 2
  Positive electrode exchange-current density [A.m-2]:
    printed: >-
      96487 * 3.626e-11 * c**0.5 * cs**0.5 * (cmax - cs)**0.5
      * exp(4000 / 8.314 * (1 / 298.15 - 1 / T))
    source: Eqs. 2 and 16, Table 2
  Negative electrode OCP [V]: {supplied: {pybamm: Prada2013}, source: "PyBaMM's Prada2013 stands in for Fig. 3"}
  Positive electrode OCP [V]: {supplied: {pybamm: Prada2013}, source: "PyBaMM's Prada2013 stands in for Fig. 3"}
  Negative electrode OCP entropic change [V.K-1]:
    supplied: >-
      1e-3 * (344.1347148 * exp(-32.9633287 * x + 8.316711484)
      / (1 + 749.0756003 * exp(-34.79099646 * x + 8.887143624))
      - 0.8520278805 * x + 0.362299229 * x**2 + 0.2698001697)
    source: Amiribavandpour's Eq. 2-51 stands in for Fig. 3
  Positive electrode OCP entropic change [V.K-1]:
    supplied: >-
      -0.35376 * x**8 + 1.3902 * x**7 - 2.2585 * x**6 + 1.9635 * x**5 - 0.98716 * x**4
      + 0.28857 * x**3 - 0.046272 * x**2 + 0.0032158 * x - 1.9186e-5
    source: Amiribavandpour's Eq. 2-50 stands in for Fig. 3
  Initial concentration in electrolyte [mol.m-3]: {printed: 1500, source: "Table 2"}
  Electrolyte conductivity [S.m-1]:
    printed: >-
      1.2544e-4 * c * (-8.2488 + 0.053248 * T - 2.987e-5 * T**2
      + 1e-3 * c * (0.26235 - 0.0093063 * T + 8.069e-6 * T**2)
      + 1e-6 * c**2 * (0.22002 - 0.0001765 * T))**2
    source: Eq. 19
  Electrolyte diffusivity [m2.s-1]:
    printed: 10**(-8.43 - 54 / (T - 229 - 0.005 * c) - 0.00022 * c)
    source: Eq. 21
  Cation transference number: {printed: 0.363, source: "Table 2"}
  Thermodynamic factor:
    corrected: >-
      (0.601 - 0.24 * (0.001 * c)**0.5 + 0.982 * (1 - 0.0052 * (T - 294)) * (0.001 * c)**1.5)
      / (1 - 0.399)
    source: Eq. 20, with (0.001c)^0.5 for the printed 0.01c^0.5
