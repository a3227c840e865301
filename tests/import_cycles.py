"""A contract for import-linter. Its own compares siblings, and so misses a cycle through a package's `__init__`."""

from graphlib import CycleError, TopologicalSorter

from importlinter import Contract, ContractCheck, output


class NoCycle(Contract):
    def check(self, graph, verbose):
        try:
            TopologicalSorter({one: graph.find_modules_that_directly_import(one) for one in graph.modules}).prepare()
        except CycleError as error:
            return ContractCheck(kept=False, metadata={"cycle": error.args[1]})
        return ContractCheck(kept=True)

    def render_broken_contract(self, check):
        output.print_error(" -> ".join(check.metadata["cycle"]))
