"""The full references of the works that the library's cells cite in short."""

from collections.abc import Mapping
from typing import Any

_OZDEMIR = (
    "T. Özdemir, Thermal Behavior of Lithium-Ion Batteries under Normal and Abuse Operating "
    "Conditions, doctoral thesis, Hacettepe University, 2022."
)
# By the words with which a cell's source names the work.
_WORKS = {
    "Özdemir": _OZDEMIR,
    "ncr18650b": _OZDEMIR,
    "Amiribavandpour": "P. Amiribavandpour, Modelling of Batteries in Electric Vehicles, doctoral "
    "thesis, Swinburne University of Technology, 2017.",
    "Biswas and Yao": "A. Biswas and X. Yao, Mild Hybrid Electro-Thermal Battery Modelling, "
    "master's thesis, Chalmers University of Technology, 2016.",
    "Gu and Wang": "W. B. Gu and C. Y. Wang, Thermal-Electrochemical Coupled Modeling of a "
    "Lithium-Ion Cell, Pennsylvania State University.",
    "Xu, Zhang": "M. Xu, Z. Zhang, X. Wang, L. Jia and L. Yang, A pseudo three-dimensional "
    "electrochemical–thermal model of a prismatic LiFePO4 battery during discharge process, 2015.",
}


def references(cell: Mapping[str, Any]) -> str:
    """Each work in full, then the cell's source. Its evidence cites their tables and equations."""
    source = cell.get("source") or ""
    works = dict.fromkeys(work for words, work in _WORKS.items() if words in source)
    return " ".join([*works, f"The cell's stated source: {source}"]) if works else ""
