"""Playing a study through futures, planning again in each period, and the outlook that gives."""
