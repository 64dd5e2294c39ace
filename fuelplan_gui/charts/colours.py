"""The colours of the window and the charts. Hues follow Okabe and Ito's colour-blind-safe set."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Theme:
    dark: bool
    window: str
    paper: str
    text: str
    faint_text: str
    line: str
    accent: str
    good: str
    warning: str
    error: str
    delay: str
    # Whether it is for a printer that has no colours.
    grey: bool = False


LIGHT = Theme(
    dark=False,
    window="#f2f3f5",
    paper="#ffffff",
    text="#1c2128",
    faint_text="#646d78",
    line="#c9ced6",
    accent="#0072b2",
    good="#007a5a",
    warning="#9a6400",
    error="#c24a00",
    delay="#a8508a",
)
DARK = Theme(
    dark=True,
    window="#2a2e34",
    paper="#1d2025",
    text="#e6e9ed",
    faint_text="#9ba4b0",
    line="#4a515b",
    accent="#56b4e9",
    good="#3cc7a0",
    warning="#e6b030",
    error="#ff8a4d",
    delay="#dd94bd",
)
GREY = Theme(
    dark=False,
    window="#f2f2f2",
    paper="#ffffff",
    text="#000000",
    faint_text="#505050",
    line="#c0c0c0",
    accent="#303030",
    good="#202020",
    warning="#000000",
    error="#000000",
    delay="#404040",
    grey=True,
)
