"""Cutting a tree that is too wide or too tall into named sub-derivations: D1, D2, …"""

from math import inf

from denot.teaching.derivation.inference import Inference

_GAP = 4
_NAME_WIDTH = 5


class Subderivations:
    """`trees[0]` is the root. Widths are in characters, heights in levels."""

    def __init__(self, root: Inference, max_height: int, max_width: float = inf) -> None:
        self._max_height, self._max_width = max_height, max_width
        self._detached: set[int] = set()
        self._fit(root, 1)
        self.trees = [root]
        for tree in self.trees:
            self._collect(tree)
        self._numbers = {id(tree): number for number, tree in enumerate(self.trees)}

    def number(self, node: Inference) -> int | None:
        """The number of the sub-derivation that `node` concludes, if it is drawn separately."""
        return self._numbers.get(id(node)) or None

    def _fit(self, node: Inference, height: int) -> float:
        widths: dict[int, float] = {}
        for premise in node.premises:
            if premise.premises and height + 1 >= self._max_height:
                self._detached.add(id(premise))
                self._fit(premise, 1)
                widths[id(premise)] = _NAME_WIDTH
            else:
                widths[id(premise)] = self._fit(premise, height + 1)
        label = len(node.rule or "") + _GAP
        row = sum(widths.values()) + _GAP * (len(widths) - 1)
        for key in sorted(widths, key=widths.__getitem__, reverse=True):
            if row + label <= self._max_width:
                break
            self._detached.add(key)
            row -= widths[key] - _NAME_WIDTH
        return max(row, len(node.judgement)) + label

    def _collect(self, node: Inference) -> None:
        for premise in node.premises:
            if id(premise) in self._detached:
                self.trees.append(premise)
            else:
                self._collect(premise)
