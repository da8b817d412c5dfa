"""What is wrong with a row of Scenarios, and in which of its fields."""


class ChangeFault(ValueError):
    def __init__(self, field: str, message: str) -> None:
        self.field, self.message = field, message
