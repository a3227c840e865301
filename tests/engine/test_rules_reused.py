from app.engine.rules import Parameter, Rules


def rules(**values):
    return Rules("any", {key.replace("_", "."): Parameter(value, "") for key, value in values.items()})


def test_a_result_is_reused_only_under_rules_that_agree_on_all_that_it_read():
    kept, runs = [], []

    def calculate(read):
        runs.append(1)
        return read["a"] + ("b" in read) + 10 * len(read.points("t."))

    assert rules(a=1, other=1).reusing(kept, calculate) == 1
    alike = rules(a=1, other=2)
    assert (alike.reusing(kept, calculate), list(alike.used), len(runs)) == (1, ["a"], 1)
    assert [one.reusing(kept, calculate) for one in (rules(a=1, b=0), rules(a=1, t_1=0), rules(a=3))] == [2, 11, 3]
