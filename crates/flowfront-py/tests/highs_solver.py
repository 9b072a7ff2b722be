"""Solves a model file with HiGHS, in a process of its own: OR-Tools brings another build of the same library."""

import json
import sys

import highspy


def solved(path, caps):
    """The status, the optimum and the nonzero variables, with upper bounds put on some of them."""
    highs = highspy.Highs()
    for option, value in {"output_flag": False, "threads": 1, "mip_rel_gap": 0.0}.items():
        highs.setOptionValue(option, value)
    if highs.readModel(path) == highspy.HighsStatus.kError:
        return {"status": "Unreadable"}
    names = highs.getLp().col_names_
    for name, cap in caps.items():
        highs.changeColBounds(names.index(name), -highspy.kHighsInf, cap)
    highs.run()
    values = {name: value for name, value in zip(names, highs.getSolution().col_value, strict=False) if value}
    status = highs.modelStatusToString(highs.getModelStatus())
    return {"status": status, "value": highs.getObjectiveValue(), "variables": values}


if __name__ == "__main__":
    for line in sys.stdin:
        print(json.dumps(solved(*json.loads(line))), flush=True)
