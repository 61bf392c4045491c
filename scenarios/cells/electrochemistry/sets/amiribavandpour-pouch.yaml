# x is a particle's degree of lithiation; c is the salt's concentration, cs the particle's at its
# surface and cmax its greatest, in mol/m³; T is in K.
# The thesis prints this cell's design but few of its materials' properties. Those come from
# Mohtat2020, PyBaMM's set for another NMC and graphite pouch cell.
source: Amiribavandpour, doctoral thesis, 2017, chapter 5 (a 3.6 Ah pouch cell, NMC and graphite)
values:
  Nominal cell capacity [A.h]: {printed: 3.6, source: "Section 5-3"}
  Lower voltage cut-off [V]: {supplied: 2.5, source: "Assumed. Only the pack's is printed, which is 3.125 V a cell."}
  Upper voltage cut-off [V]: {printed: 4.2, source: "Section 5-3"}
  Reference temperature [K]: {printed: 298.15, source: "Text at Eq. 2-56"}
  Electrode height [m]: {printed: 0.5, source: "Section 5-3, the coating's length"}
  Electrode width [m]:
    corrected: 3.6 / 39 / 0.5
    source: At section 5-3's 3.9 mAh/cm², its 640 cm² hold only 2.5 Ah; 3.6 Ah need 923 cm².
  Contact resistance [Ohm]:
    fitted: 16e-4 / 0.0923 * exp(4890 * (1 / T - 1 / 293.15))
    source: >-
      What the layers leave unexplained of section 5-4-1's ohmic resistances, 20 Ω·cm² at 20 °C and
      115 Ω·cm² at −10 °C
  Negative electrode thickness [m]: {printed: 80e-6, source: "Section 5-3"}
  Separator thickness [m]: {printed: 20e-6, source: "Section 5-3"}
  Positive electrode thickness [m]: {printed: 78e-6, source: "Section 5-3"}
  Negative electrode conductivity [S.m-1]: {supplied: 100 * 0.728**1.5, source: "PyBaMM's Mohtat2020"}
  Positive electrode conductivity [S.m-1]: {supplied: 100 * 0.615**1.5, source: "PyBaMM's Mohtat2020"}
  Negative particle radius [m]: {supplied: {pybamm: Mohtat2020}, source: "PyBaMM's Mohtat2020"}
  Positive particle radius [m]: {supplied: {pybamm: Mohtat2020}, source: "PyBaMM's Mohtat2020"}
  Negative electrode active material volume fraction:
    supplied: 0.728
    source: From section 5-3's loading and its ratio of 1.15 between the electrodes
  Positive electrode active material volume fraction:
    supplied: 0.615
    source: From section 5-3's loading, over Mohtat2020's range of lithiation
  Negative electrode porosity: {printed: 0.26, source: "Section 5-3"}
  Separator porosity: {printed: 0.46, source: "Section 5-3"}
  Positive electrode porosity: {printed: 0.28, source: "Section 5-3"}
  Negative electrode Bruggeman coefficient (electrolyte): {printed: 1.5, source: "Table 3-2"}
  Separator Bruggeman coefficient (electrolyte): {printed: 1.5, source: "Table 3-2"}
  Positive electrode Bruggeman coefficient (electrolyte): {printed: 1.5, source: "Table 3-2"}
  Maximum concentration in negative electrode [mol.m-3]: {supplied: {pybamm: Mohtat2020}, source: "PyBaMM's Mohtat2020"}
  Maximum concentration in positive electrode [mol.m-3]: {supplied: {pybamm: Mohtat2020}, source: "PyBaMM's Mohtat2020"}
  Initial concentration in negative electrode [mol.m-3]:
    supplied: 28746 / 1.15
    source: From section 5-3's ratio between the electrodes
  Initial concentration in positive electrode [mol.m-3]:
    supplied: 0.034 * 35380
    source: PyBaMM's Mohtat2020 at 4.2 V
  Negative particle diffusivity [m2.s-1]: {supplied: {pybamm: Mohtat2020}, source: "PyBaMM's Mohtat2020"}
  Positive particle diffusivity [m2.s-1]: {supplied: {pybamm: Mohtat2020}, source: "PyBaMM's Mohtat2020"}
  Negative electrode exchange-current density [A.m-2]:
    supplied: >-
      1.061e-6 * c**0.5 * cs**0.5 * (cmax - cs)**0.5 * exp(68000 / 8.314 * (1 / 298.15 - 1 / T))
    source: PyBaMM's Mohtat2020, with the activation energy printed in section 5-4-1
  Positive electrode exchange-current density [A.m-2]:
    supplied: >-
      4.824e-6 * c**0.5 * cs**0.5 * (cmax - cs)**0.5 * exp(49000 / 8.314 * (1 / 298.15 - 1 / T))
    source: PyBaMM's Mohtat2020, with the activation energy printed in section 5-4-1
  Negative electrode OCP [V]: {supplied: {pybamm: Mohtat2020}, source: "PyBaMM's Mohtat2020"}
  Positive electrode OCP [V]: {supplied: {pybamm: Mohtat2020}, source: "PyBaMM's Mohtat2020"}
  Negative electrode OCP entropic change [V.K-1]:
    corrected: >-
      1e-3 * (344.1347148 * exp(-32.9633287 * x + 8.316711484)
      / (1 + 749.0756003 * exp(-34.79099646 * x + 8.887143624))
      - 0.8520278805 * x + 0.362299229 * x**2 + 0.2698001697)
    source: Eq. 2-51, read as mV/K
  Positive electrode OCP entropic change [V.K-1]: {supplied: 0, source: "Not printed; left out"}
  Initial concentration in electrolyte [mol.m-3]: {printed: 1200, source: "Section 5-3"}
  Electrolyte conductivity [S.m-1]:
    supplied: {pybamm: Xu2019}
    source: Valøen and Reimers (2005), as PyBaMM has it
  Electrolyte diffusivity [m2.s-1]:
    supplied: {pybamm: Xu2019}
    source: Valøen and Reimers (2005), as PyBaMM has it
  Cation transference number: {printed: 0.363, source: "Table 3-2"}
  Thermodynamic factor: {printed: 1, source: "Table 3-2"}
