"""The maximal subalgebras of the exceptional algebras that are not regular.

The list is Dynkin's (Semisimple subalgebras of semisimple Lie algebras, 1952). The matrices are
those that `res_mat` gives in LiE, by van Leeuwen, Cohen and Lisser, written here column by column.
The tests check each against its Dynkin indices, and against the branching of the adjoint.
"""

# fmt: off
SPECIAL = {
    "G2": (
        ("A1", "6 10"),
    ),
    "F4": (
        ("A1", "22 42 30 16"),
        ("A1xG2", "4 4 4 2 / 1 1 0 1 / 0 1 1 0"),
    ),
    "E6": (
        ("A2", "2 1 2 5 5 2 / 2 4 5 5 2 2"),
        ("G2", "2 1 2 5 2 2 / 0 1 1 0 1 0"),
        ("C4", "0 0 1 0 1 0 / 1 0 0 0 0 1 / 0 0 1 2 1 0 / 0 1 0 0 0 0"),
        ("F4", "0 1 0 0 0 0 / 0 0 0 1 0 0 / 0 0 1 0 1 0 / 1 0 0 0 0 1"),
        ("A2xG2", "1 1 2 1 0 0 / 0 1 0 1 2 1 / 1 1 0 1 0 1 / 0 0 1 1 1 0"),
    ),
    "E7": (
        ("A1", "34 49 66 96 75 52 27"),
        ("A1", "26 37 50 72 57 40 21"),
        ("A2", "4 7 9 11 10 6 6 / 4 4 6 11 7 6 0"),
        ("A1xA1", "4 8 10 18 12 8 6 / 6 7 10 12 11 8 3"),
        ("A1xG2", "2 3 4 4 5 4 1 / 2 1 2 4 4 1 0 / 0 1 1 1 0 1 1"),
        ("A1xF4", "0 1 0 2 1 2 1 / 1 0 0 0 0 0 0 / 0 0 1 1 0 0 0 / 0 1 0 0 1 1 0 / 0 0 0 1 1 0 1"),
        ("G2xC3", "1 0 2 1 1 2 1 / 0 1 0 1 1 0 0 / 0 0 1 1 1 0 1 / 1 0 0 1 1 1 0 / 0 1 1 1 0 0 0"),
    ),
    "E8": (
        ("A1", "72 106 142 210 172 132 90 46"),
        ("A1", "60 88 118 174 142 108 74 38"),
        ("A1", "92 136 182 270 220 168 114 58"),
        ("C2", "4 6 8 16 12 8 8 2 / 4 6 8 9 8 7 3 3"),
        ("A1xA2", "8 12 16 22 16 14 10 6 / 2 3 4 8 6 4 4 1 / 2 3 4 5 6 4 1 1"),
        ("G2xF4", "1 0 2 1 1 2 1 1 / 0 1 0 1 1 0 0 0 / 0 0 0 0 1 1 1 0 / 0 1 1 1 0 0 0 0 / "
                  "1 0 0 1 1 1 0 0 / 0 0 1 1 1 0 1 1"),
    ),
}
# fmt: on
