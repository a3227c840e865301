"""Each figure of experience mortality names what it rests on, and no more."""

from tests.studies.mortality.closings import example, studied


def test_deaths_rest_on_no_table_and_expected_deaths_on_no_method():
    figures = studied(example())[2].figures()
    deaths, expected, fitted = (
        figures[f"mortality.{key}"].inputs for key in ("deaths", "expected_deaths", "actual_to_fitted")
    )
    assert "mortality_exposures" in deaths
    assert deaths.isdisjoint({"annuitants", "mortality_table", "mortality.method"})
    assert expected - deaths == {"mortality_table", "mortality.reference"}
    assert "mortality.method" in fitted - expected
