"""The indexes of words and of nearness. Being ordinary tables, they are backed up as they are."""

from sqlalchemy import BigInteger, LargeBinary, Text
from sqlalchemy.orm import Mapped, mapped_column

from app.storage.models.base import Base

# A range of terms is a prefix only in the order of their bytes.
_Bytewise = Text().with_variant(Text(collation="C"), "postgresql")


class CaseTerm(Base):
    """A term that occurs, or once did, in the block of cases that holds this one."""

    __tablename__ = "case_terms"
    __table_args__ = ({"sqlite_with_rowid": False},)

    term: Mapped[str] = mapped_column(_Bytewise, primary_key=True)
    case_id: Mapped[int] = mapped_column(BigInteger, primary_key=True)


class CasePlace(Base):
    """Where the first case with some inputs lies on one of the curves of `inputs.nearness`."""

    __tablename__ = "case_places"
    __table_args__ = ({"sqlite_with_rowid": False},)

    place: Mapped[int] = mapped_column(BigInteger, primary_key=True)
    case_id: Mapped[int] = mapped_column(BigInteger, primary_key=True)
    sketch: Mapped[bytes] = mapped_column(LargeBinary)
