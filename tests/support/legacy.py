"""Input of the 1997 field program, written from the DN 100 figures."""

from support.field import dn100

MEDIA = {"water": 301, "air": 302, None: 0}
NAMES = ["08Х18Н10Т", "хн35вт", "сталь 20", "сталь 45", "бронза"]
CORNERS = ["01 22 26 05", "25 59 59 25", "46 56 60 50", "32 38 40 34"]


def counts(**figures):
    return [f"{name:>3}->{value:03}< - число" for name, value in figures.items()]


def dn100_files():
    """Each file's lines, by name."""
    sheets = dn100()
    table = sheets["Materials"][1:]
    order = list(dict.fromkeys(row[0] for row in table))
    materials = [
        f"{n + 1} {name}  " + "  ".join(f"{r[c]:.3f}" for c in (2, 3) for r in table[4 * n :][:4])
        for n, name in enumerate(NAMES)
    ]
    nodes = [
        "  ".join(
            [
                *(str(int(MEDIA.get(cell, cell))) for cell in row[:5]),
                *(f"{size:.6f}" for size in row[5:8]),
                f"{order.index(row[8]) + 1:02}",
            ]
        )
        for row in sheets["Nodes"][1:]
    ]
    steps = [f"{n}  {d:.1f}  {k:.0f}" for n, (d, k) in enumerate(sheets["Steps"][1:], 1)]
    listed = ("tx26.dat", "ge26.dat", "wr26.dat", "tn16.dat", "niki.txt")
    return {
        "osn1.dat": [f"=>biblal\\{name}<= - файл" for name in listed],
        "tx26.dat": [
            "РАСЧЕТ КЛАПАНА DN 100 от 16.07.96",
            " >05< - материалов",
            "температуры  0000.0 0120.0 0240.0 0360.0 0000.00 0120.00 0240.00 0360.00",
            "   теплопроводность   р*с",
            *materials,
        ],
        "ge26.dat": [
            *counts(NG1=85, ND=85, NG2=85, N=85, NH=301, L=302, KNN=4),
            "НОМЕР N1 N2 N3 N4 RT DR DH NM",
            *nodes,
            "  NI NL KI KP",
            *(f"{n} {corners}" for n, corners in enumerate(CORNERS, 1)),
            "(не менее 1 записи)",
            "  NT1 NT2",
            "1",
        ],
        "wr26.dat": [
            "KVD => 22<-- шагов",
            " RK => 1.800<-- релаксация",
            "KVD D KD",
            *steps,
            *["МКТ МКК", "5 3", "1 1"],
            *["ВРЕМЯ Т", "0.0 20.0", "10.0 190.0", "36000.0 190.0", "36010.0 20.0", "72000.0 20.0"],
            *["ВРЕМЯ ALFA", "0.0 1900.0", "36000.5 1100.0", "36010.0 1100.0"],
            *["ВРЕМЯ Т", "0.0 20.0", "ВРЕМЯ ALFA", "0.0 7.0"],
        ],
        "tn16.dat": [
            "KN =>0<-- начало",
            "  ..1 ..2 ..3",
            *(f"T({n + 1:03}...{n + 10:03})" + "  050.0" * 10 for n in range(0, 90, 10)),
        ],
    }


def write(folder, files, encoding="cp866", end="\r\n", tail="", name=str):
    folder.mkdir(parents=True, exist_ok=True)
    for file, lines in files.items():
        (folder / name(file)).write_bytes((end.join([*lines, ""]) + tail).encode(encoding))
    return folder


def imported(path, encoding=None):
    """Rows by sheet."""
    from xlcalc.importers import read_legacy

    return {page.name: page.rows for page in read_legacy(path, encoding)[0].pages()}
