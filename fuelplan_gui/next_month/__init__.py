"""From one period's study to the next. `step.move_on` is the only way."""
