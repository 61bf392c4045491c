"""Keys that the server generates for itself."""

from sqlalchemy import Text
from sqlalchemy.orm import Mapped, mapped_column

from app.storage.models.base import Base


class Secret(Base):
    __tablename__ = "secrets"

    name: Mapped[str] = mapped_column(Text, primary_key=True)
    value: Mapped[str] = mapped_column(Text)
