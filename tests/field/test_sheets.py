"""What each sheet does, and what comes out."""

import io

import numpy as np
import pytest
from PIL import Image

from support.field import NODE, Run, dn100, nafems_cylinder, pipe, settings
from xlcalc.functions.evaluate import evaluate
from xlcalc.tables.cells import CellError
from xlcalc_core.convection import inlet_coefficient


def test_the_exported_mesh_runs_as_nodes_to_the_same_answer():
    sheets = pipe(rich=True)
    sheets["Settings"].append(["export mesh", "yes"])
    meshed = Run(sheets)
    frame = meshed.tables["Mesh"]
    for name in ("Blocks", "Surfaces", "Studs"):
        del sheets[name]
    by_hand = Run(sheets | {"Nodes": [list(frame.columns), *frame.to_numpy(object).tolist()]})
    assert by_hand.history.to_numpy() == pytest.approx(meshed.history.to_numpy(), abs=1e-6)
    assert list(meshed.history.columns) == [
        *(f"{name} [°C]" for name in ("water", "neck", "air", "pipe", "flange", "studs")),
        *("body [°C]", "bore [°C]", "lag [K]"),
    ]
    assert meshed.history.loc[0, ["pipe [°C]", "studs [°C]"]].tolist() == [20, 30]


def test_a_zone_lags_by_k2_and_takes_k1_of_the_inlets_alpha():
    sheets = pipe(rich=True)
    sheets["Settings"].append(["output times", 50])
    run = Run(sheets)
    assert run.history.loc[[50, 100], "neck [°C]"].tolist() == pytest.approx([105, 190])
    said = next(text for text in run.said("assumption") if "alpha of 'neck'" in text)
    highest = float(said.split(" to ")[1].split()[0])
    inlet = inlet_coefficient("water", 463.15, 4e6, 5, 0.1).alpha
    assert highest == pytest.approx(0.25 * inlet, rel=0.02)


def test_a_zone_may_follow_a_typed_alpha():
    typed = pipe()
    typed["Media"][1:] = [["water", 0, 20, 400], ["water", 20, 190]]
    following = pipe()
    following["Media"] = [
        ["medium", "time", "T", "alpha", "follows", "K1", "K2"],
        ["inlet", 0, 20, 2000],
        ["inlet", 10, 190],
        ["water", None, None, "auto", "inlet", 0.2, 0.5],
    ]
    ends = [Run(sheets).history.at[20, "pipe [°C]"] for sheets in (typed, following)]
    assert ends[0] == pytest.approx(ends[1], abs=0.02) and ends[0] > 25


def test_heights_follow_from_the_links():
    z = Run(dn100()).field["z [m]"]
    assert z[[1, 6, 22, 11, 85]].tolist() == pytest.approx([0.075, 0.225, 0.3025, 0.255, 0.421])


def test_an_output_time_between_steps_is_interpolated_and_an_end_time_cuts_them():
    every = Run(dn100()).field
    run = Run(dn100() | {"Settings": settings(output_times="330; 360", end_time=400)})
    assert list(run.field.columns[2:]) == [330, 360] and run.history.index[-1] == 400
    assert run.field[330].to_numpy() == pytest.approx((every[300] + every[360]).to_numpy() / 2)
    assert any("interpolated" in text for text in run.said("assumption"))


def test_the_default_start_is_the_steady_field_and_a_steady_run_has_one_row():
    sheets = dn100()
    sheets["Media"][1][2] = 190
    steady = Run(sheets | {"Settings": settings(analysis="steady")})
    assert len(steady.history) == 1 and list(steady.field.columns) == ["r [m]", "z [m]", 0]
    assert steady.field[0].to_numpy() == pytest.approx(Run(sheets).field[0].to_numpy())
    assert 100 < steady.field[0].min() < 180


def test_a_submodel_node_needs_no_row():
    size = [0.01, 0.01, 0.01, "bronze"]
    nodes = [[1, 0, 0, 2, "water", *size], [2, 0, 0, 0, 1, *size], [5, 0, 0, 0, 9, *size]]
    ties = [["node", "first", "second"], [9, 1, 2]]
    field = Run({"Nodes": [NODE, *nodes], "Submodel": ties, "Media": pipe()["Media"]}).field[10]
    assert field[9] == pytest.approx((field[1] + field[2]) / 2)
    assert 21 < field[5] < field[9]


def test_russian_sheets_and_units():
    sheets = {
        "Блоки": [
            ["деталь", "материал", "r мин [мм]", "r макс [мм]", "z мин [мм]", "z макс [мм]"],
            ["pipe", "Сталь 20", 50, 60, 0, 20],
        ],
        "Поверхности": [
            ["среда", "r от", "r до", "z от", "z до"],
            ["Вода", "50 мм", 0.05, 0, 0.02],
        ],
        "Среды": [["среда", "время", "T", "α"], ["вода", 0, 20, 2000], ["вода", 10, 190]],
        "Настройки": [["параметр", "значение"], ["размер ячейки", "5 мм"]],
    }
    assert Run(sheets).field.to_numpy() == pytest.approx(Run(pipe()).field.to_numpy())


def test_each_shock_has_its_own_logarithmic_charts_and_both_peaks_are_key_figures():
    outcome = Run(dn100()).outcome
    assert [chart.log_x for chart in outcome.charts] == [True] * 4
    cooling = outcome.charts[3].series[0]
    assert cooling.x[0] == 0.5 and cooling.x[int(np.argmin(cooling.y))] == 540
    signs = [np.sign(figure.value) for figure in outcome.figures if "flange" in figure.label]
    assert signs == [1, -1]


@pytest.mark.parametrize("sheets", [dn100(), pipe(rich=True), nafems_cylinder()])
def test_pictures_show_the_body(sheets):
    pictures = Run(sheets).outcome.pictures
    assert [picture.role for picture in pictures] == ["result", "model"]
    for picture in pictures:
        pixels = np.asarray(Image.open(io.BytesIO(picture.draw(lambda text: f"Я $ {text}"))))
        assert (pixels != 255).any(axis=2).mean() > 0.15


def test_field_function():
    sheets = dn100()
    names = ("Nodes", "Media", "Materials", "Steps", "Groups", "Differences")
    peaks = evaluate("FIELD", [sheets[name] for name in names]).value
    assert peaks[-2][:3] == ["flange to flange", pytest.approx(92.1, abs=0.2), 360]

    case = nafems_cylinder()
    arguments = [case["Blocks"], case["Media"], case["Materials"], None, None, None]
    arguments += [case["Settings"], "History", case["Surfaces"], case["Probes"]]
    assert evaluate("FIELD", arguments).value[1][-1] == pytest.approx(59.82, abs=0.1)
    for position, cell, words in ((8, None, "Surfaces"), (2, 5, "header"), (7, "errors", "yes")):
        answer = evaluate("FIELD", [*arguments[:position], cell, *arguments[position + 1 :]]).value
        assert answer == CellError("#VALUE!") and words in answer.reason


def test_equivalent_ring_function():
    ((r, a),) = evaluate("EQUIVALENT_RING", [6, "20 mm"]).value
    assert (4 * np.pi * r * a, 4 * np.pi * r) == pytest.approx((6 * np.pi * 1e-4, 6 * np.pi * 0.02))
    ((r, a),) = evaluate("EQUIVALENT_RING", [6, 0.02, 0.17]).value
    assert (r, 4 * np.pi * r * a) == pytest.approx((0.085, 6 * np.pi * 1e-4))
    assert evaluate("EQUIVALENT_RING", [60, 0.02, 0.17]).value == CellError("#NUM!")
