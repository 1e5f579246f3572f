"""What `save` asks of a reopened result, without loading every analysis to do so."""

from isobase.analyses import Result


def view_of(result: Result) -> Result:
    """What the report layer is given in the result's place."""
    view: Result = vars(result).get("_view", result)
    return view


def origin_of(result: Result) -> object:
    """The folder from which a result that lacks something was reopened."""
    return vars(view_of(result)).get("_origin")
