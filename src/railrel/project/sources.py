"""Which exports to read, and how."""

from pydantic import Field

from railrel.project.section import OneOrMany, Section


class Source(Section):
    path: str = Field(description="A file, folder or glob, relative to the project file.")
    columns: dict[str, str] = Field(default={}, description="The column that has each role.")


class SourceSettings(Section):
    sources: OneOrMany[Source] = Field(min_length=1, description="The exports, oldest first.")
