"""Answers as people type them, and how the reply begins, in a notebook and in the book alike."""

RIGHT, WRONG, UNREADABLE = "Correct.", "Not yet: try again.", "That cannot be read"

_BY_EXERCISE = {
    "1.1": {
        RIGHT: [
            *[
                "0.383",
                "0,383",
                ".383",
                "38.3%",
                "38,3 %",
                "38.3 per cent",
                "about 0.383",
                "≈0.383",
            ],
            *[
                "ε = 0.383",
                "0.383.",
                "below, 0.383",
                "Below 0,383",
                "0.383 (lower)",
                "below: 38.3%",
            ],
            *['"below", 0.383', "below, at 0.383", "3.83e-1"],
        ],
        "Close: give more digits.": ["0.38", "38%"],
        "Close, but not close enough. Give a number, to within 0.0005.": ["0.384"],
        WRONG: ["0.39", "38.3", "0", "-0.383", "0.4", "0.3845"],
        "Your prediction is right. Now compute it.": [" Below", "“below”", "lower"],
        "Not so": ["above", "higher"],
        "Your number is right, but your prediction does not fit it.": ["above, 0.383"],
        "Your prediction is right. Not yet": ["below, 0.41"],
        "Your prediction is wrong. Not yet": ["above, 0.45"],
        "Your prediction is right. Close": ["below, 0.38"],
        UNREADABLE: ["x", "above or below", "not below", "below, I think", "0.38.3", "<0.383"],
    },
    "1.2": {
        RIGHT: ["7", "7.0", "+7", "14 / 2", "7 of 35", "7/35", "7 out of 35", "7 ways", " 7! "],
        "Not yet: try again. Give the exact number, which is a whole one.": ["8", "7.1", "7/36"],
        WRONG: ["28 of 35"],
        UNREADABLE: [
            *["7/1/9", "7 or 8", "6, 7", "not 7", "seven", "below", "below 7", "7/0", "7k", "3+4"],
            *["nan", "0x7", "٧", "constructor", "!= 7", "7 of 36", "35 of 7"],
        ],
    },
    "2.3": {RIGHT: ["40%", "2/5", "0,4", "0.400", "2 in 5"], WRONG: ["40", "5/2"]},
    "3.2": {RIGHT: ["degree 3"], UNREADABLE: ["(3,6)"]},
    "3.3": {RIGHT: ["−0.75", "-3/4", "s = -0,75"], WRONG: ["0.75"]},
    "6.2": {
        RIGHT: ["3.7e-4", "3.7E-04", "3.7 x 10^-4", "3,7·10^(−4)", "3.7*10**-4", "0.037%"],
        "Close: give more digits.": ["0.0004"],
        WRONG: ["3e-4", "3.7e4"],
    },
    "9.1": {RIGHT: ["below, 0.89"], "Your prediction is right.": ["below"]},
    "10.1": {RIGHT: ["22/45"], WRONG: ["0.5"]},  # that is the rate without doping
    "11.2": {RIGHT: ["32,000", "32.000", "32 000", "3.2e4", "32000 bits"], WRONG: ["3", "32"]},
    "12.1": {RIGHT: ["2/70", "1 in 35", "2.9%"], WRONG: ["1 in 70"]},
    "12.2": {WRONG: ["8/15"], UNREADABLE: ["8 of 15"]},
}
TYPED = [
    (name, text, reply)
    for name, by_reply in _BY_EXERCISE.items()
    for reply, texts in by_reply.items()
    for text in texts
]
