# x is a particle's degree of lithiation; c is the salt's concentration, cs the particle's at its
# surface and cmax its greatest, in mol/m³; T is in K.
source: Özdemir, doctoral thesis, 2022, chapter 4 (the NCR18650B, NCA and graphite)
values:
  Nominal cell capacity [A.h]: {printed: 3.25, source: "Table 2.1"}
  Lower voltage cut-off [V]: {printed: 2.5, source: "Table 2.1"}
  Upper voltage cut-off [V]: {printed: 4.2, source: "Table 2.1"}
  Reference temperature [K]: {supplied: 298.15, source: "Assumed; no value depends on it"}
  Electrode height [m]: {printed: 0.065, source: "Table 4.1, the cell's height"}
  Electrode width [m]:
    fitted: 0.055 / 0.065
    source: No area is printed. With 0.055 m² the cathode's range in Table 4.12 holds 3.25 Ah.
  Negative current collector thickness [m]: {printed: 10e-6, source: "Table 4.6"}
  Negative electrode thickness [m]: {printed: 205e-6, source: "Table 4.6"}
  Separator thickness [m]: {printed: 10e-6, source: "Table 4.6"}
  Positive electrode thickness [m]: {printed: 158e-6, source: "Table 4.6"}
  Positive current collector thickness [m]: {printed: 15e-6, source: "Table 4.6"}
  Negative particle radius [m]: {printed: 11e-6, source: "Table 4.6"}
  Positive particle radius [m]: {printed: 2.5e-6, source: "Table 4.6"}
  Negative electrode active material volume fraction: {printed: 0.62, source: "Table 4.6"}
  Positive electrode active material volume fraction: {printed: 0.482, source: "Table 4.6"}
  Negative electrode porosity: {printed: 0.332, source: "Table 4.6"}
  Separator porosity: {printed: 0.45, source: "Table 4.6"}
  Positive electrode porosity: {printed: 0.29, source: "Table 4.6"}
  Negative electrode Bruggeman coefficient (electrolyte):
    supplied: 1.5
    source: Bruggeman's own value. Table 4.6 has none for this electrode.
  Separator Bruggeman coefficient (electrolyte): {printed: 3, source: "Table 4.6"}
  Positive electrode Bruggeman coefficient (electrolyte): {printed: 2.89, source: "Table 4.6"}
  Bruggeman coefficient (salt diffusion):
    fitted: 1.5
    source: >-
      Eq. 4.32 puts the printed exponents on conduction, and none is given for diffusion. With them
      on diffusion too, the cathode runs out of salt early in a discharge.
  Negative electrode conductivity [S.m-1]: {printed: 100 * 0.62**1.5, source: "Table 4.2, Eq. 4.27"}
  Positive electrode conductivity [S.m-1]: {printed: 91 * 0.482**2.89, source: "Table 4.2, Eq. 4.27"}
  Maximum concentration in negative electrode [mol.m-3]: {printed: 30555, source: "Tables 4.2 and 4.12"}
  Maximum concentration in positive electrode [mol.m-3]: {printed: 49943, source: "Tables 4.2 and 4.12"}
  Initial concentration in negative electrode [mol.m-3]: {printed: 29900, source: "Section 4.3.1"}
  Initial concentration in positive electrode [mol.m-3]: {printed: 20000, source: "Section 4.3.1"}
  Negative particle diffusivity [m2.s-1]: {printed: 3.9e-14, source: "Table 4.2, the first of six"}
  Positive particle diffusivity [m2.s-1]:
    fitted: 1e-14
    source: One of the five in Table 4.2, chosen because the cell then delivers its capacity.
  Negative electrode exchange-current density [A.m-2]:
    printed: 96485.33 * 1.76e-11 * c**0.5 * cs**0.5 * (cmax - cs)**0.5
    source: Eq. 4.40, Table 4.6
  Positive electrode exchange-current density [A.m-2]:
    printed: 96485.33 * 1e-10 * c**0.5 * cs**0.5 * (cmax - cs)**0.5
    source: Eq. 4.40, Table 4.6
  Negative electrode OCP [V]:
    corrected: >-
      (1 - tanh(200 * (x - 0.2032))) / 2
      * (1683.3 * x**4 - 1148.7 * x**3 + 286.93 * x**2 - 31.745 * x + 1.5005)
      + (tanh(200 * (x - 0.2032)) - tanh(60 * (x - 0.925))) / 2
      * (-1.6525 * x**4 + 3.6877 * x**3 - 2.7892 * x**2 + 0.7551 * x + 0.0629)
      + (1 + tanh(60 * (x - 0.925))) / 2 * (-162.54 * x**3 + 449.21 * x**2 - 413.89 * x + 127.22)
    source: Eq. 4.3, with its branches joined smoothly. Eq. 4.5 is not valid at full charge.
  Positive electrode OCP [V]:
    corrected: >-
      8.535 - 17.059 * x + 21.038 * x**2 - 9.153 * x**3 - 9.875 * ramp(0.7 - x)**3
      + 2.176 * ramp(0.55 - x)**3 + 1331.866 * ramp(0.41 - x)**3
      - 5370.872 * ramp(x - 0.935)**3 - 47690.304 * ramp(x - 0.959)**3
    source: Eq. 4.7, without 9.875(x − 0.7)³ in its last two branches, where it makes a jump of 128 mV
  Negative electrode OCP entropic change [V.K-1]: {supplied: 0, source: "Not printed; left out"}
  Positive electrode OCP entropic change [V.K-1]: {supplied: 0, source: "Not printed; left out"}
  Initial concentration in electrolyte [mol.m-3]: {printed: 1200, source: "Table 4.6"}
  Electrolyte conductivity [S.m-1]:
    fitted: {pybamm: Xu2019}
    source: Not printed. Valøen and Reimers' (2005), as PyBaMM has it; chosen after seeing the target.
  Electrolyte diffusivity [m2.s-1]:
    fitted: {pybamm: Xu2019}
    source: Not printed. Valøen and Reimers' (2005), as PyBaMM has it; chosen after seeing the target.
  Cation transference number: {supplied: 0.363, source: "Gu and Wang, Table II"}
  Thermodynamic factor: {fitted: 1, source: "Not printed. An ideal solution, chosen after seeing the target."}
