base: xu-2015
source: Xu et al., 2015, with the graphite entropy of O'Regan et al., 2022
values:
  Negative electrode OCP entropic change [V.K-1]:
    fitted: {pybamm: ORegan2022}
    source: PyBaMM's ORegan2022 stands in for Fig. 3. It was chosen to meet the rises of Fig. 4.
