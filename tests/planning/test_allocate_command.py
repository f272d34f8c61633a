import ctypes
import json
import sys
from pathlib import Path

import pytest

from railrel.planning import highs
from tests.pipeline_runs import railrel

EXAMPLE = Path(__file__).parents[2] / "examples" / "allocation" / "alternatives.csv"
HEAD = "subsystem,alternative,mtbf,cost,delay\n"


def answer(capture, file, options):
    assert railrel("allocate", file, "--json", *options.split()) == 0
    return json.loads(capture.readouterr().out)


def picks(result):
    return "".join(choice["alternative"] for choice in result["choices"])


def table(folder, text):
    path = folder / "alternatives.csv"
    path.write_text(text, encoding="utf-8")
    return path


@pytest.mark.parametrize(
    ("budget", "objective", "alternatives", "figure"),
    [
        (42, "delay", "3112", 5627),
        (46, "delay", "3232", 2956),
        (50, "delay", "3332", 2896),
        (42, "mtbf", "1112", 4065.2),
        (46, "mtbf", "1133", 4418.7),
        (50, "mtbf", "1333", 4652.8),
    ],
)
def test_the_example_gives_its_figures(capsys, budget, objective, alternatives, figure):
    result = answer(capsys, EXAMPLE, f"--budget {budget} --objective {objective}")
    assert picks(result) == alternatives
    assert result[objective] == pytest.approx(figure, abs=0.05)
    assert result["is_optimal"]


def test_the_example_has_30_plans_on_its_front_and_a_sweep_from_the_cheapest(capsys):
    result = answer(capsys, EXAMPLE, "--budget 41.47 --sweep")
    assert (result["cost"], len(result["front"]), result["is_front_whole"]) == (41.47, 30, True)
    sweep = [point for point in result["sweep"] if point["objective"] == "delay"]
    assert (sweep[0]["budget"], sweep[-1]["delay"]) == (41.47, 2896)
    # The second budget buys track 2 for track 1.
    assert sweep[1]["delay_saved_per_cost"] == pytest.approx((1200 - 950) / (15.5 - 14.81))


@pytest.mark.parametrize(
    ("options", "alternatives"),
    [
        ("--budget 46 --objective combined", "3232"),
        ("--budget 46 --objective combined --reliability-weight 1e9", "1133"),
        ("--objective cost --min-mtbf 4400", "1133"),
        ("--objective cost --min-punctuality 0.97044 --operating-hours 100000", "3232"),
        ("--objective cost --max-delay 2956", "3232"),
        ("--budget 50 --cap FLEET=6e-5", "1332"),
        ("--budget 1e308", "3332"),
        ("--budget 50 --objective mtbf --rules paper", "1333"),
    ],
)
def test_objectives_and_limits(capsys, options, alternatives):
    assert picks(answer(capsys, EXAMPLE, options)) == alternatives


def test_the_table_shows_the_totals_and_warns_of_a_lopsided_objective(capsys):
    options = ("--budget", 46, "--objective", "combined", "--operating-hours", 100_000, "--sweep")
    assert railrel("allocate", EXAMPLE, *options) == 0
    out, err = capsys.readouterr()
    assert ["system", "3,865.77", "45.89", "2,956"] in [line.split() for line in out.splitlines()]
    assert "Punctuality: 97.044%" in out
    assert "the loss of punctuality is 114 times that of reliability" in err


@pytest.mark.parametrize(
    ("options", "words", "innocent"),
    [
        (
            "--budget 41 --min-mtbf 100",
            "budget of 41. The least budget that would do is 41.47.",
            "cap",
        ),
        ("--budget 44 --min-mtbf 4400 --max-delay 9000", "would do is 45.81.", "delay"),
        ("--budget 1 --min-mtbf 9000", "No budget would do.", "budget of"),
        ("--budget 99 --cap track=1e-5 --cap fleet=1", "on track", "fleet"),
        ("--budget 99 --max-delay 3000 --cap fleet=6e-5", "within the caps is 3078", "budget of"),
        ("--budget 99 --cap trak=1", "Did you mean 'track'?", "no plan"),
    ],
)
def test_an_infeasible_problem_names_only_the_limits_that_bind(capsys, options, words, innocent):
    assert railrel("allocate", EXAMPLE, "--json", *options.split()) == 1
    out, err = capsys.readouterr()
    assert not out
    assert words in err
    assert innocent not in err


def test_the_least_budget_as_printed_does(tmp_path, capsys):
    file = table(tmp_path, HEAD + "a,1,10,0.3333333333333333,1\nb,1,10,1000,1\n")
    assert railrel("allocate", file, "--budget", 1) == 1
    least = capsys.readouterr().err.split()[-1].rstrip(".")
    assert float(least) == pytest.approx(1000 + 1 / 3, rel=1e-10)
    assert railrel("allocate", file, "--budget", least) == 0


def test_a_misspelt_name_is_pointed_out_even_if_it_breaks_the_budget(tmp_path, capsys):
    file = table(tmp_path, HEAD + "track,1,10,1,1\ntrack,2,20,2,1\ntr\x1b[2Jk,3,30,3,1\n")
    assert railrel("allocate", file, "--budget", 3) == 1
    assert "Only one alternative is listed for tr [2Jk" in capsys.readouterr().err


def test_life_cycle_cost_is_the_present_value(tmp_path, capsys):
    head = "subsystem,alternative,mtbf,delay,investment,operation,maintenance\n"
    file = table(tmp_path, head + "a,cheap,10,1,100,10,20\na,dear,10,1,300,4,6\n")
    for years, rate, name, investment, yearly in [
        (20, 0.05, "dear", 300, 10),
        (20, 0.15, "cheap", 100, 30),
        (5, 0, "cheap", 100, 30),
    ]:
        result = answer(capsys, file, f"--objective cost --years {years} --discount-rate {rate}")
        value = investment + sum(yearly / (1 + rate) ** year for year in range(1, years + 1))
        assert (picks(result), result["cost"]) == (name, pytest.approx(value))


@pytest.mark.parametrize(
    ("role", "heading", "figure"),
    [
        ("mtbf", "MTBF (h)", 120),
        ("mtbf", "MTBF (years)", 120 * 8760),
        ("mtbf", "mtbf_days", 120 * 24),
        ("delay", "Delay (train h/year)", 120),
        ("delay", "Delay [min]", 2),
        ("delay", "delay_hours_per_year", 120),
        ("delay", "Delay (min per month)", 24),
        ("delay", "تاخیر (دقیقه در سال)", 2),
        ("cost", "Cost (million EUR)", 120),
    ],
)
def test_a_unit_in_a_columns_name_is_converted_aloud(tmp_path, capsys, role, heading, figure):
    file = table(tmp_path, HEAD.replace(role, heading) + "a,1,120,120,120\n")
    assert railrel("allocate", file, "--json", "--budget", 120) == 0
    out, err = capsys.readouterr()
    assert json.loads(out)[role] == pytest.approx(figure)
    assert ("is multiplied by" in err) == (figure != 120)


@pytest.mark.parametrize(
    ("columns", "cost", "words"),
    [
        ("Purchase price,Annual maintenance", 1 + 10 * 2, ""),
        ("investment,maintenance (per month)", 1 + 120 * 2, "multiplied by 12"),
        ("cost,description", 1, ""),
        ("investment,upkeep", 1, "were not read: upkeep"),
        ("cost,maintenance", 1, "maintenance is not added"),
        ("investment (M€),maintenance (k€/year)", 1 + 10 * 2, "units may differ"),
        ("investment (M€),maintenance (M€/year)", 1 + 10 * 2, ""),
    ],
)
def test_no_cost_is_left_out_in_silence(tmp_path, capsys, columns, cost, words):
    file = table(tmp_path, f"subsystem,alternative,mtbf,delay,{columns}\na,1,5,5,1,2\n")
    options = ("--objective", "cost", "--years", 10, "--discount-rate", 0, "--json")
    assert railrel("allocate", file, *options) == 0
    out, err = capsys.readouterr()
    assert json.loads(out)["cost"] == cost
    assert words in " ".join(err.split()) if words else not err


def test_a_redundant_pair_under_both_rules(tmp_path, capsys):
    rows = "track,even,1,1000,1,0,10\nTrack,odd,1,1000,1,0,10\n"
    file = table(tmp_path, "subsystem,component,alternative,mtbf,cost,delay,mttr\n" + rows)
    assert answer(capsys, file, "--budget 2")["mtbf"] == 500
    assert answer(capsys, file, "--budget 2 --rules paper")["mtbf"] == 1000
    # The mean up time of a pair with two repair crews is (2 rate + 1 / MTTR) / (2 rate^2).
    assert answer(capsys, file, "--budget 2 --redundant track")["mtbf"] == pytest.approx(51_000)
    paper = answer(capsys, file, "--budget 2 --redundant track --rules paper")
    assert paper["mtbf"] == pytest.approx(1e6)


@pytest.mark.parametrize(
    ("text", "options", "words"),
    [
        (HEAD + "a,1,0,1,1\n", "", "row 2: the mtbf is 0"),
        (HEAD + "a,1,5,-1,1\n", "", "row 2: the cost is -1"),
        (HEAD + "a,1,5,1,1\na,2,5,1,\n", "", "row 3: there is no delay"),
        (HEAD.replace("mtbf", "MTBF (km)") + "a,1,5,1,1\n", "", "row 2: the mtbf is in km"),
        (HEAD.replace("mtbf", "MTBF (1000 h)") + "a,1,5,1,1\n", "", "cannot be converted"),
        (HEAD.replace("delay", "delay (h/failure)") + "a,1,5,1,1\n", "", "cannot be converted"),
        (HEAD + "a,1,5,,1\n", "", "row 2: there is no cost"),
        (HEAD + "a,1,5,1,1\nA,1,6,1,1\n", "", "already has an alternative '1'"),
        (HEAD + "a,1,5,1,1\n", "--redundant a", "not redundant"),
        (
            "component," + HEAD + "x,a,1,5,1,1\n,a,1,5,1,1\n",
            "",
            "row 3: this row is for a as a whole",
        ),
        ("component," + HEAD + "x,a,1,5,1,1\ny,a,1,5,1,1\n", "--redundant a", "`mttr`"),
        ("investment,operation," + HEAD + "1,1,a,1,5,,1\n", "", "need a horizon"),
        ("investment,operation," + HEAD + "1,,a,1,5,,1\n1,1,a,2,5,,1\n", "", "operation is empty"),
    ],
)
def test_a_faulty_table_is_refused_with_its_place(tmp_path, capsys, text, options, words):
    assert railrel("allocate", table(tmp_path, text), "--budget", 9, *options.split()) == 1
    assert words in capsys.readouterr().err


@pytest.mark.parametrize(
    ("options", "option"),
    [
        ("", "--budget"),
        ("--budget nan", "--budget"),
        ("--budget -1", "--budget"),
        ("--budget 46 --cap fleet", "--cap"),
        ("--budget 46 --cap fleet=low", "--cap"),
        ("--budget 46 --min-punctuality 0.9", "--operating-hours"),
        ("--budget 46 --min-punctuality 97 --operating-hours 9", "--min-punctuality"),
        ("--budget 46 --reliability-weight 0 --punctuality-weight 0", "--reliability-weight"),
        ("--budget 46 --encoding klingon", "--encoding"),
    ],
)
def test_wrong_usage_names_the_option(capsys, options, option):
    assert railrel("allocate", EXAMPLE, *options.split()) == 2
    assert option in capsys.readouterr().err


@pytest.mark.skipif(sys.platform == "win32", reason="reaches the C library in the POSIX way")
def test_what_the_solver_prints_from_c_stays_out_of_the_json(capfd, monkeypatch):
    c_library, milp = ctypes.CDLL(None), highs.milp

    def talkative(*arguments, **keywords):
        c_library.puts(b"HighsMipSolverData::transformNewIntegerFeasibleSolution")
        return milp(*arguments, **keywords)

    monkeypatch.setattr(highs, "milp", talkative)
    assert railrel("allocate", EXAMPLE, "--budget", 46, "--json") == 0
    c_library.fflush(None)
    assert json.loads(capfd.readouterr().out)["delay"] == 2956


def test_a_doubt_about_the_table_names_the_option_that_settles_it(tmp_path, capsys):
    path = table(tmp_path, f'{HEAD}a,1,"18,000",5,1\n')
    assert railrel("allocate", path, "--budget", 5) == 1
    assert "--decimal-mark" in capsys.readouterr().err
    assert answer(capsys, path, "--budget 5 --decimal-mark point")["mtbf"] == 18000
