"""The kinds of name that one sheet defines and others use."""

from typing import Annotated

from xlplanner.tables.kinds import Ref

LineName = Annotated[str, Ref("Lines", "line")]
ProductName = Annotated[str, Ref("Products", "product")]
RecipeName = Annotated[str, Ref("Recipes", "recipe")]
TruckName = Annotated[str, Ref("Trucks", "truck")]
SetUp = Annotated[str, Ref("Families", "family", checked=False, blanks=("clean", "none"))]
FamilyName = Annotated[str, Ref("Families", "family", checked=False)]  # Products names families too
